namespace Ussr.Dsp.Format1;

/// <summary>All of a frame but the residual's indices, which follow it. A frame needs no other to be read.</summary>
internal sealed class FrameHeader(Resolution[] ladder)
{
    public const int NoName = -1;

    private const int Version = 1, VersionBits = 3;

    private readonly byte[] _name = new byte[Format.MaxNameBytes];
    private int _nameLength;

    public FrameDescription Description { get; } = new(ladder[Resolution.Coarsest]);

    public bool HasResidual { get; set; }

    public ResidualSettings Residual { get; } = new();

    /// <summary>
    /// The song's <see cref="ObjectNames.Tag"/>, so that a decoder drops the last song's names at once.
    /// </summary>
    public int NamesTag { get; set; }

    /// <summary>What <see cref="Name"/> is for, or <see cref="NoName"/>. There are more slots than objects.</summary>
    public int Slot { get; private set; } = NoName;

    /// <summary>The object whose name this frame carries, or <see cref="NoName"/>.</summary>
    public int NamedObject => Slot < Format.MaxObjects ? Slot : NoName;

    public ReadOnlySpan<byte> Name => _name.AsSpan(0, _nameLength);

    public void Carry(int slot, ReadOnlySpan<byte> name)
    {
        Slot = slot;
        _nameLength = name.Length;
        name.CopyTo(_name);
    }

    /// <summary>In every version, a frame's first plain bits: the lowest of its last byte.</summary>
    public static int VersionOf(ReadOnlySpan<byte> payload) =>
        payload.IsEmpty ? 0 : payload[^1] & ((1 << VersionBits) - 1);

    /// <summary>Writes or reads the header.</summary>
    public void Code<TCoder>(ref TCoder coder)
        where TCoder : struct, ISymbolCoder
    {
        coder.Bits(VersionBits, Version);
        CodeName(ref coder);
        DescriptionSyntax.Code(ref coder, Description, ladder);
        HasResidual = coder.Bits(1, HasResidual ? 1 : 0) == 1;
        if (HasResidual)
            Residual.Code(ref coder, Description.Sounding);
    }

    private void CodeName<TCoder>(ref TCoder coder)
        where TCoder : struct, ISymbolCoder
    {
        NamesTag = coder.Bits(8, NamesTag);
        if (coder.Bits(1, Slot == NoName ? 0 : 1) == 0)
        {
            Slot = NoName;
            return;
        }
        Slot = coder.Bits(5, Slot);
        _nameLength = coder.Bits(6, _nameLength);
        foreach (ref byte unit in _name.AsSpan(0, _nameLength))
            unit = (byte)coder.Bits(8, unit);
    }
}
