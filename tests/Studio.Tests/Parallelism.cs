// The headless tests queue for one dispatcher. With no limit, those in a native host need not wait behind them.
[assembly: CollectionBehavior(MaxParallelThreads = -1)]
