using System.Text;

namespace Bilrank.Artifacts.Store;

/// <summary>
/// A process's scratch folder, with the proof that the process is alive and the list of what it uses. Nobody waits for it.
/// </summary>
/// <remarks>
/// <c>tmp/HOST-RANDOM/</c> holds <c>alive</c>, which the process keeps locked and touches twice a minute, and <c>uses</c>, with a
/// hash on each line. The system drops the lock however the process ends, so its own host sees a death at once. Locks on shared file
/// systems may be local to a host, so any other host waits until the touches have stopped for five minutes.
/// </remarks>
internal sealed class Lease : IDisposable
{
    private const string AliveName = "alive";
    private const string UsesName = "uses";

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(5);
    private static readonly string Host = Environment.MachineName.Replace('/', '_');

    private readonly FileStream _alive;
    private readonly FileStream _uses;
    private readonly Timer _timer;
    private readonly bool _isShared;

    public Lease(string scratchRoot)
    {
        Folder = Directory.CreateDirectory(Path.Join(scratchRoot, $"{Host}-{Guid.NewGuid():N}")).FullName;
        _alive = new FileStream(Path.Join(Folder, AliveName), FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        _uses = new FileStream(Path.Join(Folder, UsesName), FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        _isShared = !OperatingSystem.IsWindows() && new DriveInfo(Folder).DriveType == DriveType.Network;
        _timer = new Timer(_ => Touch(), null, Heartbeat, Heartbeat);
    }

    public string Folder { get; }

    /// <summary>Whether the process of a scratch folder may still be running. In doubt it is.</summary>
    public static bool IsAlive(string folder)
    {
        string alive = Path.Join(folder, AliveName);

        // The list is made after the lock is taken, so a test of the lock cannot get in its owner's way.
        bool? locked = File.Exists(Path.Join(folder, UsesName)) ? IsLocked(alive) : null;
        string name = Path.GetFileName(folder);
        if (locked == true || (locked == false && name[..Math.Max(0, name.LastIndexOf('-'))] == Host))
        {
            return locked.Value;
        }

        return DateTime.UtcNow - File.GetLastWriteTimeUtc(File.Exists(alive) ? alive : folder) < Silence;
    }

    /// <summary>The hashes and keys that the process of a scratch folder has used so far.</summary>
    public static HashSet<ContentHash> UsesOf(string folder) => ReadHashes(Path.Join(folder, UsesName));

    /// <summary>The whole lines of a list that may be growing, or gone.</summary>
    public static HashSet<ContentHash> ReadHashes(string path)
    {
        var hashes = new HashSet<ContentHash>();
        try
        {
            using var reader = new StreamReader(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
            while (reader.ReadLine() is { } line)
            {
                if (ContentHash.TryParse(line, out var hash))
                {
                    hashes.Add(hash);
                }
            }
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            // Its process has ended.
        }

        return hashes;
    }

    /// <summary>Adds to the list, so that other hosts see it on return. Calls must not overlap.</summary>
    public void Add(ContentHash hash)
    {
        _uses.Write(Encoding.ASCII.GetBytes(hash.Hex + "\n"));
        _uses.Flush(flushToDisk: _isShared);
    }

    public void Dispose()
    {
        _timer.Dispose();
        _uses.Dispose();
        _alive.Dispose();
        ArtifactStore.RemoveScratch(Folder);
    }

    /// <summary>Null if locks do not work here, which shows in that the file can be locked twice.</summary>
    private static bool? IsLocked(string path)
    {
        FileStream Lock() => new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        bool taken = false;
        try
        {
            using var first = Lock();
            taken = true;
            using var second = Lock();
            return null;
        }
        catch (Exception error) when (error is UnauthorizedAccessException or FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        catch (IOException)
        {
            return !taken;
        }
    }

    private void Touch()
    {
        try
        {
            File.SetLastWriteTimeUtc(_alive.SafeFileHandle, DateTime.UtcNow);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ObjectDisposedException)
        {
            // The lock still speaks for the process, and the next touch may succeed.
        }
    }
}
