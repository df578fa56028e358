using System.Runtime;

namespace Bilrank.Pipeline;

/// <summary>
/// Has the runtime load and compile a command's methods on another core, ahead of their first call. The list of them is recorded once,
/// when the tool is published. Without it a command is only slower.
/// </summary>
internal sealed class StartProfile : IDisposable
{
    /// <summary>Set for the commands that publishing rehearses.</summary>
    private const string RecordVariable = "BILRANK_RECORD_START";

    /// <summary>A list is worked through well within this time. Ending then leaves no folder behind a run that is killed later.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(2);

    private readonly DirectoryInfo _folder;
    private readonly Timer _timer;

    private StartProfile(DirectoryInfo folder) =>
        (_folder, _timer) = (folder, new Timer(_ => End(), null, Longest, Timeout.InfiniteTimeSpan));

    /// <summary>Starts on the list of the command that these arguments begin with, if it has one.</summary>
    public static StartProfile? Play(string[] args)
    {
        string name = $"{Path.GetFileName(args is [var command, ..] ? command : "")}.start";
        string recorded = Path.Join(AppContext.BaseDirectory, name);
        if (Environment.GetEnvironmentVariable(RecordVariable) == "1")
        {
            Start(AppContext.BaseDirectory, name);
            return null;
        }

        StartProfile? profile = null;
        try
        {
            if (File.Exists(recorded))
            {
                // The runtime ends by writing over the list that it has played, which is slow and which two runs at once would damage.
                // So it gets a private copy, and then finds a folder in its place.
                profile = new StartProfile(Directory.CreateTempSubdirectory("bilrank-start-"));
                string copy = Path.Join(profile._folder.FullName, name);
                File.WriteAllBytes(copy, File.ReadAllBytes(recorded));
                Start(profile._folder.FullName, name);
                File.Delete(copy);
                Directory.CreateDirectory(copy);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is no room for the copy.
        }

        return profile;
    }

    public void Dispose()
    {
        _timer.Dispose();
        End();
    }

    private static void Start(string folder, string name)
    {
        ProfileOptimization.SetProfileRoot(folder);
        ProfileOptimization.StartProfile(name);
    }

    private void End()
    {
        ProfileOptimization.StartProfile(null);
        try
        {
            _folder.Delete(recursive: true);
        }
        catch (IOException)
        {
            // It has ended before.
        }
    }
}
