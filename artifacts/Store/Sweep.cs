namespace Bilrank.Artifacts.Store;

/// <summary>Files of a store, by name.</summary>
internal sealed record Holdings(HashSet<ContentHash> Results, HashSet<ContentHash> Records, HashSet<ContentHash> Blobs)
{
    public IEnumerable<ContentHash> All => Results.Concat(Records).Concat(Blobs);
}

/// <summary>Deletes what nothing needs, while other processes go on using the store; see <see cref="SweepGuard"/>.</summary>
/// <param name="store">The store.</param>
/// <param name="needed">Keys of records and hashes of blobs to keep.</param>
/// <param name="keep">Gives what to keep of a named result: itself, a newer form of it, or nothing.</param>
internal sealed class Sweep(ArtifactStore store, IReadOnlySet<ContentHash> needed, Func<ResultRecord, ResultRecord?> keep)
{
    /// <summary>The scratch folder of the process that published a list of condemned files.</summary>
    public static string OwnerOf(ArtifactStore store, string list) => Path.Join(store.ScratchRoot, Path.GetFileName(list));

    /// <summary>What nothing needs just now. This writes nothing.</summary>
    /// <exception cref="ArtifactException">A file that may name others cannot be read, so nothing is safe to delete.</exception>
    public Holdings FindGarbage() => Unneeded(new([.. store.Results.List()], [.. store.Records.List()], [.. store.Blobs.List()]));

    /// <summary>Deletes as much of the garbage as is still unneeded, and says what that was.</summary>
    /// <param name="garbage">What was found.</param>
    /// <param name="renewed">Results to save in their newer form first, so that no name outlives its steps.</param>
    public Holdings Delete(Holdings garbage, IEnumerable<ResultRecord> renewed)
    {
        string? list = null;
        try
        {
            foreach (var result in renewed)
            {
                store.Write(result);
            }

            list = garbage.All.Any() ? Publish(garbage) : null;
        }
        catch (IOException) when (!Entries(store.ScratchRoot).Any(folder => !store.Owns(folder) && Lease.IsAlive(folder)))
        {
            // A full disk has no room for the list, and is when a sweep is needed most. Nobody else is here to read one.
        }

        try
        {
            // Names go before what they name, so that a sweep which is killed leaves no record without its outputs.
            var unneeded = garbage.All.Any() ? Unneeded(garbage) : garbage;
            DeleteAll(store.Results, unneeded.Results);
            DeleteAll(store.Records, unneeded.Records);
            DeleteAll(store.Blobs, unneeded.Blobs);
            return unneeded;
        }
        finally
        {
            if (list is not null)
            {
                File.Delete(list);
            }
        }
    }

    /// <summary>Files and folders that processes which have ended left behind, and logs of steps that nothing asks for.</summary>
    public List<string> FindLeftovers() =>
    [
        .. Entries(store.SweepRoot).Where(list => !Lease.IsAlive(OwnerOf(store, list))),
        .. Entries(store.ScratchRoot).Where(folder => !Lease.IsAlive(folder)),
        .. Entries(store.LogRoot).Where(log => ContentHash.TryParse(Path.GetFileNameWithoutExtension(log), out var key)
            && !needed.Contains(key) && DateTime.UtcNow - File.GetLastWriteTimeUtc(log) > TimeSpan.FromDays(1)),
    ];

    private static string[] Entries(string folder) => Directory.Exists(folder) ? Directory.GetFileSystemEntries(folder) : [];

    private static void DeleteAll(HashedFolder folder, HashSet<ContentHash> names)
    {
        foreach (var name in names)
        {
            folder.Delete(name);
        }
    }

    private string Publish(Holdings garbage)
    {
        string draft = store.NewScratchPath();
        File.WriteAllLines(draft, garbage.All.Select(hash => hash.Hex));
        string list = Path.Join(Directory.CreateDirectory(store.SweepRoot).FullName, Path.GetFileName(store.Scratch));
        File.Move(draft, list, overwrite: true);
        return list;
    }

    /// <summary>
    /// The candidates that nothing else names. Leases are read first, because a process writes its results before it ends its lease.
    /// </summary>
    private Holdings Unneeded(Holdings candidates)
    {
        var inUse = Entries(store.ScratchRoot).Where(Lease.IsAlive).SelectMany(Lease.UsesOf).ToHashSet();
        HashSet<ContentHash> wanted = [.. needed, .. inUse];
        var unneeded = new Holdings([], [], [.. candidates.Blobs]);
        foreach (var id in store.Results.List())
        {
            var result = store.ReadResult(id);
            if ((result is null || !candidates.Results.Contains(id) || inUse.Contains(id) ? result : keep(result)) is not { } kept)
            {
                unneeded.Results.Add(id);
                continue;
            }

            wanted.UnionWith(kept.Steps.Select(step => step.Key).Concat(kept.Artifact is { } artifact ? [artifact] : []));
        }

        foreach (var key in store.Records.List())
        {
            bool safe = !candidates.Records.Contains(key) || inUse.Contains(key);
            var record = ReadUnlessDamaged(key);
            if (record is not null && (safe || wanted.Contains(key)))
            {
                unneeded.Blobs.ExceptWith(record.Blobs);
                safe |= record.Outputs.All(output => store.Blobs.Contains(output.Hash));
            }

            if (!safe)
            {
                unneeded.Records.Add(key);
            }
        }

        unneeded.Blobs.ExceptWith(wanted);
        return unneeded;
    }

    private StepRecord? ReadUnlessDamaged(ContentHash key)
    {
        try
        {
            return store.ReadRecord(key);
        }
        catch (ArtifactException error) when (!error.IsTooNew)
        {
            return null;
        }
    }
}
