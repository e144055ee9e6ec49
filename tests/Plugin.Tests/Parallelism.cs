// Tests in real hosts spend much of their time waiting, so more of them run at once than two cores would suggest.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]
