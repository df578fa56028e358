namespace Bilrank.Pipeline.Tests.Support;

/// <summary>A store in which the real stages have solved short:4 once, for the tests that only read.</summary>
public sealed class SolvedStore : IAsyncLifetime
{
    public const string Collection = "solved store";

    internal Workspace Workspace { get; } = new();

    /// <summary>The output of <c>solve short:4 --json</c>.</summary>
    internal Run Solved { get; private set; }

    internal string Catalogue => Workspace.BlobPath((string)Solved.Json["artifact"]);

    public async Task InitializeAsync() => Solved = (await Workspace.RunAsync("solve", "short:4", "--json")).Succeeded();

    public Task DisposeAsync()
    {
        Workspace.Dispose();
        return Task.CompletedTask;
    }
}

[CollectionDefinition(SolvedStore.Collection)]
public sealed class SolvedStoreUsers : ICollectionFixture<SolvedStore>;
