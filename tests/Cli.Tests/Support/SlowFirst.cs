using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(SlowFirst))]

namespace Ussr.Cli.Tests.Support;

/// <summary>A class's tests run in turn, so a slow class that started last would leave the other cores idle.</summary>
public sealed class SlowFirst : ITestCollectionOrderer
{
    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection
    {
        Type[] slow =
            [.. typeof(SlowFirst).Assembly.GetTypes().Where(type => type.IsDefined(typeof(SlowAttribute), true))];
        return
        [
            .. testCollections
                .OrderByDescending(tests => slow.Any(type => tests.TestCollectionDisplayName.Contains(type.FullName)))
                .ThenBy(tests => tests.TestCollectionDisplayName, StringComparer.Ordinal),
        ];
    }
}
