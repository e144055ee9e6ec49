namespace Ussr.Cli.Tests;

/// <summary>Stems as separate files that are not quite what the encoder needs.</summary>
public sealed class StemFormTests(DemoSong demo) : StemScratchTests(demo)
{
    private const long Hour = 3600L * Second;

    [Theory]
    [InlineData(true, 48_000, 48_000, 48_000, 48_000)]
    [InlineData(true, 96_000, 48_000, 44_100, 88_200)]
    [InlineData(false, 44_100, 192_000, 44_100, 48_000)]
    [Slow]
    public void Stems_at_other_rates_are_resampled_with_a_note(bool hasMaster, params int[] rates)
    {
        foreach ((string path, int rate) in Clean().Zip(rates))
        {
            string resampled = Path.Join(Folder, Path.GetFileName(path));
            Command.Run(Checkout.Tool("sox", "sox"), path, resampled, "rate", "-v", $"{rate}").Succeeded();
        }
        string notes = (hasMaster ? Encode(Folder, "--mix", MasterPath) : Encode(Folder)).Error;
        Assert.Contains("resampled from 48000 Hz to 44100 Hz", notes);
        AssertObjects(Stems);
    }

    [Theory]
    [InlineData("{0}_L", "{0}_R")]
    [InlineData("{0} (Left)", "{0} (Right)")]
    [Slow]
    public void Split_stereo_gives_the_mix_that_stereo_files_give(string left, string right)
    {
        foreach ((string name, AudioClip stem) in Stems)
        {
            Put(left.Replace("{0}", name) + ".wav", stem, channels: 1);
            Put(right.Replace("{0}", name) + ".wav", stem with { Left = stem.Right }, channels: 1);
        }
        Assert.Empty(Encode(Folder).Error);
        AssertAsFromCleanFiles();
    }

    [Fact]
    [Slow]
    public void A_halfs_name_still_works()
    {
        Put("amp_L.wav", Stems["guitar"], channels: 1);
        Put("amp_R.wav", Stems["keys"], channels: 1);
        Put("bass.wav", Stems["bass"]);
        Encode(Folder, "--pan", "amp_L=-60", "--pan", "amp_R=60");
        Assert.Equal(["amp_L", "amp_R", "bass"], Info(MixPath).Objects);

        Encode(Folder);
        Assert.Contains("both its sides", RunUssr("remix", MixPath, "-o", OutPath, "--mute", "amp_L").Error);
        AssertAtLeast(25, Sdr(Stems["bass"], AudioClip.Read(OutPath)), "The remix");
    }

    [Fact]
    [Slow]
    public void Time_stamps_place_the_stems_when_asked_and_are_pointed_out_when_not()
    {
        PutStamped(keysStart: 30_001, keysStamp: Hour + 30_001);
        Assert.Matches("keys.wav: its time stamp is 0.68.* s later.*--time-stamps", Encode(Folder).Error);
        Assert.Empty(Encode(Folder, "--time-stamps").Error);
        AssertAsFromCleanFiles();
    }

    [Fact]
    [Slow]
    public void A_stamp_counts_at_its_own_files_rate()
    {
        PutStamped(keysStart: 0, keysStamp: Hour);
        Stems["keys"] = Stems["keys"].Faded(n => Math.Clamp(n / (double)Second - 1, 0, 1));
        Ffmpeg(
            "-y", "-i", Stems["keys"].Cut(Second..).Save(OutPath), "-ar", "96000", "-c:a", "pcm_f32le",
            "-write_bext", "1", "-metadata", $"time_reference={3601 * 96_000}", Path.Join(Folder, "keys.wav"));
        Encode(Folder, "--time-stamps");
        AssertObjects(Stems);
    }

    [Theory]
    [InlineData(30_001, Hour + 30_001, false)]
    [InlineData(0, Hour + 100L * Second, true)]
    [InlineData(0, 0, true)]
    [Slow]
    public void With_a_master_the_audio_decides(int keysStart, long keysStamp, bool asksForStamps)
    {
        PutStamped(keysStart, keysStamp);
        Command encoding = Encode([Folder, "--mix", MasterPath, .. asksForStamps ? (string[])["--time-stamps"] : []]);
        Assert.Equal(asksForStamps, encoding.Error.Contains("do not fit the master"));
        Assert.Equal(!asksForStamps, encoding.Output.Contains("keys.wav starts at 0:00.68"));
        AssertObjects(Stems);
    }

    [Fact]
    public void Stamps_an_hour_apart_are_refused()
    {
        PutStamped(keysStart: 0, keysStamp: 0);
        Assert.Matches("3600 s later than that of .*keys.wav.*leave out", Refused(1, Folder, "--time-stamps"));
    }

    [Fact]
    [Slow]
    public void A_subfolder_is_left_out_with_a_warning_whose_cures_work()
    {
        foreach ((string name, AudioClip stem) in Stems)
            Put(name == "keys" ? "More/keys.wav" : name + ".wav", stem);
        Put(".trash/old.wav", Stems["bass"]);
        string note = Assert.Single(Encode(Folder).Error.Trim().Split('\n'));
        Assert.Matches("More: .*left out, with 1 audio file.*--subfolders", note);
        Assert.Equal(["bass", "drums", "guitar"], Info(MixPath).Objects);

        string[][] cures = [["--subfolders"], [Path.Join(Folder, "More")], ["--group", "keys=More"]];
        foreach (string[] cure in cures)
        {
            Assert.Empty(Encode([Folder, .. cure]).Error);
            AssertAsFromCleanFiles();
        }
    }

    [Fact]
    public void A_folder_with_audio_only_in_subfolders_is_refused_with_the_cure()
    {
        Put("Day 1/bass.wav", Stems["bass"]);
        Assert.Matches("Day 1.*--subfolders", Refused(1, Folder));
    }

    [Fact]
    [Slow]
    public void A_master_beside_another_mix_is_pointed_out_by_its_name()
    {
        foreach ((string name, AudioClip stem) in Stems)
            Put($"Song (Club Mix) - {name}.wav", stem);
        Assert.Empty(Encode(Folder).Error);

        string master = Put("Song (Club Mix) - Master.wav", Stems.Values.Sum().Delayed(240));
        Put("Song (Club Mix) - Release.wav", Stems.Values.Sum().Delayed(1105));
        Assert.Matches("Master.wav: it is added to the stems.*--mix", Encode(Folder).Error);
        Assert.DoesNotContain("added to the stems", Encode(Folder, "--mix", master).Error);
    }

    [Fact]
    public void Audio_too_deep_to_be_found_gets_a_note()
    {
        Put("bass.wav", Stems["bass"]);
        Put("1/2/3/4/5/6/7/8/9/keys.wav", Stems["keys"]);
        Assert.Matches("more than 8 deep.*left out", Encode(Folder, "--subfolders").Error);
    }

    private void PutStamped(int keysStart, long keysStamp)
    {
        Stems["keys"] = Stems["keys"].Cut(keysStart..).Delayed(keysStart);
        foreach ((string name, AudioClip stem) in Stems)
        {
            Ffmpeg(
                "-i", stem.Cut((name == "keys" ? keysStart : 0)..).Save(OutPath), "-c:a", "pcm_f32le",
                "-write_bext", "1", "-metadata", $"time_reference={(name == "keys" ? keysStamp : Hour)}",
                Path.Join(Folder, name + ".wav"));
        }
    }
}
