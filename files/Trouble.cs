namespace Ussr.Files;

/// <summary>
/// The kinds of trouble that have a cure. The program that meets one words the cure. New kinds go at the end.
/// </summary>
public enum Trouble
{
    /// <summary>The message says all that there is to say.</summary>
    Other,

    /// <summary>A pipe, which cannot be read twice.</summary>
    Pipe,

    /// <summary>A sidecar where audio was expected.</summary>
    Sidecar,

    /// <summary>A format that only ffmpeg reads, on a machine without it.</summary>
    NoFfmpeg,

    /// <summary>A file of several stems that only ffmpeg reads, on a machine without it.</summary>
    NoFfmpegForTracks,

    /// <summary>A lossy file to write, on a machine without ffmpeg.</summary>
    NoLossyCoder,

    /// <summary>A file that its writer got wrong.</summary>
    Malformed,

    /// <summary>Samples of a size that is not read.</summary>
    Depth,

    /// <summary>A sample rate out of range.</summary>
    Rate,

    /// <summary>More than two channels where a mix was expected.</summary>
    Channels,

    /// <summary>Channels that were taken in pairs, for want of anything that says otherwise.</summary>
    ChannelsGuessed,

    /// <summary>Channels that are one surround mix.</summary>
    Surround,

    /// <summary>Several audio tracks, of which one is read.</summary>
    Tracks,

    /// <summary>A name whose bytes are not UTF-8.</summary>
    NameEncoding,

    /// <summary>An archive that is locked, too large or packed in an unknown way.</summary>
    Archive,

    /// <summary>Audio in a folder inside the one that was given.</summary>
    Subfolder,

    /// <summary>A file that a folder does not stand for, though it may hold stems.</summary>
    LeftOut,

    /// <summary>A group that no stem is in.</summary>
    EmptyGroup,

    /// <summary>More files than are read at once.</summary>
    FileCount,

    /// <summary>Time stamps that differ, and were not followed.</summary>
    StampsDiffer,

    /// <summary>Time stamps too far apart for one song.</summary>
    StampsApart,

    /// <summary>An output that would replace an input.</summary>
    OutputIsInput,

    /// <summary>An output that would replace some other file.</summary>
    OutputExists,

    /// <summary>An output that is a folder or a device.</summary>
    NotAFile,

    /// <summary>A wrong argument. The values are the names of the options or methods that the message uses.</summary>
    Option,

    /// <summary>A master in which the stems are nowhere to be found.</summary>
    StemsNotFound,

    /// <summary>Music that repeats. The values are the offset that was taken, and one that fits as well.</summary>
    RivalOffset,

    /// <summary>Cuts and moves of the stems that may not be real.</summary>
    Alignment,

    /// <summary>A stem that may be the mix.</summary>
    MixAmongStems,

    /// <summary>One stem and no master.</summary>
    OneStem,

    /// <summary>A lossy file that does not sound like its mix.</summary>
    LossyRate,

    /// <summary>A sidecar too small for any data.</summary>
    DataRate,

    /// <summary>A mix with no data in it. The value, if there is one, is a sidecar that lies beside it.</summary>
    NoData,

    /// <summary>A mix that has lost its embedded data.</summary>
    DataStripped,

    /// <summary>Frames that give rough objects, whose times an inspection gives.</summary>
    RoughFrames,

    /// <summary>Objects that were turned down, since one passes full scale and their files cannot.</summary>
    ObjectClips,

    /// <summary>A remix that passes full scale, in a file of floating point.</summary>
    RemixClips,

    /// <summary>An Ogg file with more embedded data than some players take.</summary>
    OggHeader,

    /// <summary>An ffmpeg that was built without the encoder for a lossy format.</summary>
    NoEncoder,

    /// <summary>Too little room in the temporary folder.</summary>
    ScratchFull,

    /// <summary>Objects or a remix to write as lossy files, on a machine without ffmpeg.</summary>
    NoExportCoder,

    /// <summary>A release whose true peak has risen too high.</summary>
    TruePeak,

    /// <summary>A watermark with too little room for good objects.</summary>
    WatermarkRoom,
}
