using Bilrank.Artifacts.Store;

namespace Bilrank.Artifacts.Tests.Store;

public sealed class SweepTests : IDisposable
{
    private readonly string _root = Directory.CreateTempSubdirectory("bilrank-sweep-").FullName;

    public void Dispose() => Directory.Delete(_root, recursive: true);

    [Fact]
    public void WhatComesIntoUseAfterItWasFoundToBeGarbageIsSpared()
    {
        using ArtifactStore sweeper = new(_root), user = new(_root);
        var (used, unused) = (sweeper.Add("used"u8), sweeper.Add("unused"u8));
        var sweep = new Sweep(sweeper, new HashSet<ContentHash>(), _ => null);
        var garbage = sweep.FindGarbage();
        Assert.Equal(2, garbage.Blobs.Count);

        user.Protect();
        Assert.Equal(BlobState.Intact, user.Check(used));
        Assert.Equal([unused], sweep.Delete(garbage, []).Blobs);
        Assert.Equal([used], user.Blobs.List());
    }

    [Fact]
    public async Task AUserThatComesAfterTheLeasesWereReadWaitsAndThenSeesTheLoss()
    {
        using ArtifactStore sweeper = new(_root), user = new(_root);
        var (condemned, other) = (sweeper.Add("condemned"u8), ContentHash.Of("other"));
        sweeper.Write(new ResultRecord("name", IsTarget: true, Finished: true, condemned, "{}", []));
        Task<BlobState> look = null;
        int calls = 0;
        var sweep = new Sweep(sweeper, new HashSet<ContentHash>(), _ =>
        {
            if (++calls == 2)
            {
                user.Protect();
                Assert.Equal(BlobState.Missing, user.Check(other));
                look = Task.Factory.StartNew(() => user.Check(condemned), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                Thread.Sleep(100);
            }

            return null;
        });
        sweep.Delete(sweep.FindGarbage(), []);
        Assert.Equal(BlobState.Missing, await look);
    }

    [Theory]
    [InlineData(true, 0, false)]
    [InlineData(false, 1, true)]
    [InlineData(false, 10, false)]
    public void AnUnlockedLeaseIsDeadAtOnceOnItsOwnHostAndElsewhereAfterASilence(bool thisHost, int silentMinutes, bool alive)
    {
        string folder = Directory.CreateDirectory(Path.Join(_root, $"{(thisHost ? Environment.MachineName : "node-17")}-0123")).FullName;
        File.WriteAllText(Path.Join(folder, "uses"), "");
        File.WriteAllText(Path.Join(folder, "alive"), "");
        File.SetLastWriteTimeUtc(Path.Join(folder, "alive"), DateTime.UtcNow.AddMinutes(-silentMinutes));
        Assert.Equal(alive, Lease.IsAlive(folder));
    }

    [Fact]
    public void AProcessThatIsSuspendedKeepsItsLease()
    {
        using var lease = new Lease(_root);
        File.SetLastWriteTimeUtc(Path.Join(lease.Folder, "alive"), DateTime.UtcNow.AddDays(-1));
        Assert.True(Lease.IsAlive(lease.Folder));
    }
}
