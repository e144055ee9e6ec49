namespace Ussr.Dsp.Match;

/// <summary>
/// The numbers in the matcher that were chosen by measuring, by stage. Try a change with "./build.sh bench masters".
/// A misfit is the energy that a model misses, as a share of the master's. Activity is the shelves' share of it.
/// </summary>
internal static class Tuning
{
    /// <summary>When each model is used, and how closely it is listened to.</summary>
    public static class Choice
    {
        /// <summary>A difference 70 dB under the sum is less than the watermark will add.</summary>
        public const double PlainShare = 1e-7;

        /// <summary>A hop counts from 40 dB over 16-bit dither, and a stem in it from 30 dB under the sum.</summary>
        public const double PlainTellingPower = 1e-5, PlainTellingShare = 1e-3;

        /// <summary>
        /// A direct fit is used if it leaves this share of the master or less, which is too little to be Rest.
        /// </summary>
        public const double MostDirectMisfit = 1e-5;

        /// <summary>A mastered song always fails, so after this many failures one frame in so many is tried.</summary>
        public const int DirectPatience = 16;

        public const double ProofMemorySeconds = 30;

        /// <summary>No row counts as fitted to better than this share of it, so that none decides alone.</summary>
        public const float LeastRowMisfit = 1e-3f;

        public static EvidenceTest ChainTest => new(Chance: 300, Share: 0.01);

        /// <summary>The misfits under which the model counts as fitting, and as leaving next to nothing.</summary>
        public const double GoodMisfit = 0.1, CloseMisfit = 0.01;

        /// <summary>How long the filters are heard closely after an alarm.</summary>
        public const int AlertHops = 64;

        /// <summary>How fast the usual misfit follows, and how many times that is an alarm.</summary>
        public const double UsualMisfitSpeed = 0.005, AlarmingRatio = 4;

        /// <summary>
        /// Changes in the stems' pans, as shares of their energy, that outdate all or most of the filter.
        /// </summary>
        public const double LargePanChange = 3e-3, SmallPanChange = 1e-4;

        /// <summary>A filter that is trusted is given up only for a change so many times as large.</summary>
        public const double TrustedMargin = 10;

        /// <summary>Settled filters are heard in one frame out of so many, and solved as seldom.</summary>
        public const int SettledFrames = 4, HopsPerSettledSolve = 64;

        /// <summary>
        /// Shares of the master: what is next to nothing, and a misfit that the shelves might take up.
        /// </summary>
        public const double IdleShelfShare = 3e-5, WakingMisfit = 1e-4;

        public const int HopsToRestShelves = 32;
    }

    /// <summary>How stems that are early or late are found.</summary>
    public static class Delays
    {
        /// <summary>
        /// The filter can take up a step this small in the stems' lead, so it is not worth starting again.
        /// </summary>
        public const int SmallStepSamples = 32;

        /// <summary>Held notes fit for a moment at any lead, so the search rests only after so long a fit.</summary>
        public const int HopsToRestSearch = 64;

        /// <summary>
        /// Looped music is alike at several lags, so the lag in use gives way only to a clearly better one.
        /// </summary>
        public const float LagAdvantage = 1.5f;

        /// <summary>
        /// A crossover's phase can pass for a delay of this much, until the other stems have shown it.
        /// </summary>
        public const int PhaseSamples = 200;

        /// <summary>
        /// Noise can move a peak this far, so such a step needs a likeness that noise does not leave.
        /// </summary>
        public const int NoiseSamples = 2;

        /// <summary>Frames of evidence for any step, and of the other stems' phase for a small one.</summary>
        public const int LeastFrames = 10, LeastFramesWithPhase = 24;
    }

    /// <summary>How each stem's fader and pan are found.</summary>
    public static class Mixing
    {
        /// <summary>No row is trusted as if its misfit were under this share of its energy.</summary>
        public const double LeastMisfit = 1e-4;

        /// <summary>
        /// In the lowest rows a chain gives two notes different phases, and the row would fit better with either one
        /// turned up. So a stem that plays there has to show this many times as much before it is corrected.
        /// </summary>
        public const int BassRows = 2, BassCaution = 4;

        public static EvidenceTest OwnMatrixTest => new(Chance: 100, Share: 0.15);

        public const double MemorySeconds = 60, LeastGain = 2e-3;

        /// <summary>That of one frame at -50 dBFS. Under it, a stem has not shown where it sits.</summary>
        public const double LeastHeardEnergy = 0.1;

        /// <summary>What a new place must promise in the newest frames, for a stem to count as moved.</summary>
        public static EvidenceTest MoveTest => new(Chance: 300, Share: 0.5);

        /// <summary>
        /// The energy of a change that counts, as a share of the stem's: where the stems' places are known exactly, and
        /// behind a chain, which can make a stem seem to move by half of that.
        /// </summary>
        public const double ExactMoveShare = 0.015, LearntMoveShare = 0.06;

        /// <summary>
        /// A frame shows where a stem sits if the stem is within 25 dB of the mix, and that is audible.
        /// </summary>
        public const double TellingShare = 3e-3, TellingPower = 1e-5;
    }

    /// <summary>How what is steady in a chain is learnt.</summary>
    public static class Filters
    {
        public const double SharedMemorySeconds = 30;

        /// <summary>
        /// The frames after which the shared filter's broad shape can be trusted, being far off is no longer a part of
        /// learning, it can count as learnt, and it changes little.
        /// </summary>
        public const int FramesToTrust = 12, YoungFrames = 16, FramesToLearn = 32, FramesToMature = 64;

        /// <summary>What changes by less than this counts as learnt.</summary>
        public const double LearntChange = 2e-3;

        /// <summary>The shares of the cells that must be wrong for a surprise, and far off to outdate it all.</summary>
        public const double UnsettlingShare = 0.2, OutdatingShare = 0.15;

        /// <summary>
        /// How much the mid's response, and the side's ratio to it, usually differ between two cells.
        /// </summary>
        public const double MidStep = 0.02, SideStep = 0.01;

        /// <summary>The harder the shelves work, the more of the misfit follows the music.</summary>
        public const double LeastShare = 0.02, SharePerActivity = 0.8, MostShare = 0.2;

        /// <summary>A pan that is slightly off shows in the side, and must not be learnt as a width.</summary>
        public const double LeastSideShare = 0.1;

        /// <summary>A cell's misfit is taken together with that of so many neighbours on each side.</summary>
        public const int MisfitReach = 3;

        /// <summary>No cell is trusted as if its misfit were under this share of its energy.</summary>
        public const double LeastMisfit = 1e-5;

        /// <summary>The share of the recent pull that each frame keeps: about half a second's worth.</summary>
        public const double RecentMemory = 0.8;

        /// <summary>
        /// The shares of the recent misfit that a new response must promise to remove, to count and to act.
        /// </summary>
        public const double NotableShare = 0.3, SurprisingShare = 0.5;

        /// <summary>Squared errors of a response: about half a decibel, and two.</summary>
        public const double NoticeableError = 0.003, LargeError = 0.05;

        /// <summary>
        /// A frame is only low if the stems are under this level in it, and so many wrong cells are low.
        /// </summary>
        public const double LowLevel = 0.95, LowCellShare = 0.8;

        /// <summary>The broad fit's steps, as a share of the detailed one's.</summary>
        public const double BroadShare = 0.03;

        /// <summary>
        /// Under this bin the detailed fit's steps grow, as the cells' share of their frequency does.
        /// </summary>
        public const double BassBin = 300;

        /// <summary>The neighbours on each side over which a cell is judged.</summary>
        public const int TestReach = 10;

        /// <summary>The saving in a cell that proves nothing.</summary>
        public const double CellChance = 3;

        /// <summary>
        /// The weights of the beliefs that, with no evidence, the own gain is one and the other is none.
        /// </summary>
        public const double UnityWeight = 0.3, NoCrossWeight = 10;

        /// <summary>A cross gain's squared steps, as a share of the own gain's: few chains have one at all.</summary>
        public const double CrossShare = 0.1;

        public const double OwnMemorySeconds = 20;

        /// <summary>No cell is trusted as if its misfit were under this share of its energy.</summary>
        public const double LeastOwnMisfit = 1e-4;

        /// <summary>Busy shelves leave the shared filter rough, which would pass for a filter in every stem.</summary>
        public static EvidenceTest OwnFilterTest(double activity) =>
            new(Chance: 1000, Share: 0.05 + 6 * activity * activity);

        /// <summary>Under this the shelves make up for no stem's filter, and their work is only noise.</summary>
        public const double LeastHelpingActivity = 0.03;

        /// <summary>Where a response is deeper than this, what is heard has leaked in from other cells.</summary>
        public const double LeastOwnPower = 0.05;

        /// <summary>The gains hide much of a filter's error, so what they still miss counts this many times.</summary>
        public const float MissedGain = 3;

        /// <summary>
        /// Shelves that work hard are mostly a compressor. The most of them that stays out of the shared filter, and
        /// the activities at which half stays out of that and of a stem's own.
        /// </summary>
        public const double MostLeftOut = 0.9, HalfActivity = 0.02, OwnHalfActivity = 0.05;

        /// <summary>The misfit at which the gains are half trusted. A poor model's gains are mostly noise.</summary>
        public const double DoubtfulMisfit = 0.1;
    }

    /// <summary>How what moves is followed.</summary>
    public static class Gains
    {
        /// <summary>The samples over which a shelf, and a stem's own gain, sink back.</summary>
        public const double ShelfSamples = 40_000, StemSamples = 200_000;

        /// <summary>The share of a block's samples that are independent.</summary>
        public const double Independence = 0.4;

        /// <summary>
        /// Chance is made of white noise, and of the true pulls with random signs, in these proportions.
        /// </summary>
        public const double WhiteChance = 0.71, ShuffledChance = 0.84;

        public const double LeastVariance = 1e-11, MostVariance = 1e-3;

        /// <summary>The step in the variance's logarithm for a hop that pulls twice as hard as chance.</summary>
        public const double VarianceSpeed = 0.05;

        public const double ChanceMemory = 0.99;

        /// <summary>
        /// A jump has to save this much, and so much more for each e-fold that it is over the usual step.
        /// </summary>
        public const double JumpChance = 4, JumpCaution = 1.2;

        /// <summary>Nearly every master has a limiter, so the level is freed on less than would be chance.</summary>
        public const double LevelMargin = 0.5;

        /// <summary>Many have bands that move, and few a stem that does. Their margins grow with the misfit.</summary>
        public const double BandCaution = 20, StemCaution = 100;

        /// <summary>Bands that make this share of the master have halved their caution.</summary>
        public const double ProvenBandShare = 8e-4;

        public const double FirstLevelVariance = 1e-5, FirstVariance = 1e-8;

        /// <summary>
        /// A gain that moves fast spreads each note upward. So this share of a tile counts as noise in it, and less and
        /// less of that in the tiles above. It is least behind a limiter alone, and rises with the shelves' activity.
        /// </summary>
        public const double LeastSplatter = 0.007, MostSplatter = 0.02, SplatterDecay = 0.6;

        /// <summary>Nothing is trusted that lies further under the recent peak than this.</summary>
        public const double TrustedDepth = 1e-6, PeakMemory = 0.9;

        /// <summary>A master with this many times the stems' energy in a tile has something else there.</summary>
        public const double MostExcess = 16;

        /// <summary>
        /// An unrouted sound holds its notes, so its errors do not average out as white noise would. A tile that has
        /// lately been foreign to the stems therefore counts for much less.
        /// </summary>
        public const double Distrust = 25, ForeignMemory = 0.9;

        /// <summary>The sure blocks that the usual level remembers, and those that make it known.</summary>
        public const double MemoryBlocks = 500, KnownBlocks = 30;

        /// <summary>A stem that is 40 dB under the level is taken for muted, and its object is silent.</summary>
        public const double MutedGain = 0.01;

        /// <summary>What the layers may leave out, as a share of the level's energy: 50 dB under it.</summary>
        public const double LayerTolerance = 1e-5;
    }

    /// <summary>How saturation and clipping are followed.</summary>
    public static class Peaks
    {
        /// <summary>
        /// The pre-emphasis. The bass cannot tell one millisecond from the next, and must not decide.
        /// </summary>
        public const float Emphasis = 0.9f;

        public const int FastReachSamples = 32, ClipReachSamples = 192;

        /// <summary>
        /// How far the gain over a millisecond is expected to stray from what has been fitted so far.
        /// </summary>
        public const double FastSpread = 0.01;

        /// <summary>
        /// A sample may be clipped if it is this near the peak, and is off by this many usual errors.
        /// </summary>
        public const float ClipHeight = 0.7f, ClipErrors = 3;

        /// <summary>How far the bend may stray in a chain that has shown none, and the level in any chain.</summary>
        public const double LeastBendSpread = 0.003, LevelSpread = 0.005;

        /// <summary>The share of the usual bend's evidence that each knot keeps: about three seconds' worth.</summary>
        public const double BendMemory = 0.9995;

        /// <summary>The weight of the belief that there is no bend.</summary>
        public const double StraightWeight = 1e3;
    }

    /// <summary>What of the remainder goes to the stems, and what to Rest.</summary>
    public static class Remainder
    {
        /// <summary>
        /// The remainder's share of a tile at which half is the chain's, if the chain is quiet and known.
        /// </summary>
        public const double UsualShare = 0.055;

        /// <summary>
        /// What that rises by with the square of the shelves' activity, and the filter's recent change.
        /// </summary>
        public const double SharePerActivity = 8, SharePerChange = 10;

        /// <summary>
        /// How much of a tile's share is held for the next frame, and how much the other tiles count.
        /// </summary>
        public const float Hold = 0.9f, OtherTiles = 1;

        /// <summary>Under this share of the mix, Rest is taken for silent.</summary>
        public const double LeastRestShare = 1e-5;
    }
}
