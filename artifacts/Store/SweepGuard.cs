namespace Bilrank.Artifacts.Store;

/// <summary>Keeps a <see cref="Sweep"/> in another process from deleting what this one uses.</summary>
/// <remarks>
/// A user first adds a hash to its lease and then looks for sweeps; a sweep first publishes what it means to delete and then reads
/// the leases. So at least one sees the other: either the sweep spares the file, or the user waits for that sweep to end before it
/// looks at the file.
/// </remarks>
internal sealed class SweepGuard(ArtifactStore store, Lease lease)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    private readonly HashSet<string> _announced = [];
    private readonly Dictionary<string, HashSet<ContentHash>> _condemned = [];

    public void Announce(ContentHash hash)
    {
        lock (_announced)
        {
            if (!_announced.Add(hash.Hex))
            {
                return;
            }

            try
            {
                lease.Add(hash);
            }
            catch (IOException)
            {
                // A full disk must not stop a build that only reads. One that writes reports it.
            }

            foreach (string list in Directory.Exists(store.SweepRoot) ? Directory.GetFiles(store.SweepRoot) : [])
            {
                while (Condemns(list, hash) && File.Exists(list) && Lease.IsAlive(Sweep.OwnerOf(store, list)))
                {
                    Thread.Sleep(Pause);
                }
            }
        }
    }

    private bool Condemns(string list, ContentHash hash) =>
        (_condemned.TryGetValue(list, out var known) ? known : _condemned[list] = Lease.ReadHashes(list)).Contains(hash);
}
