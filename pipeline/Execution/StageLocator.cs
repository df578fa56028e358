using System.Runtime.InteropServices;
using Bilrank.Pipeline.Planning;

namespace Bilrank.Pipeline.Execution;

/// <summary>Finds the stage executables, which lie beside bilrank itself.</summary>
internal static class StageLocator
{
    /// <summary>The .NET installation that runs this process.</summary>
    public static string DotnetRoot { get; } = Path.GetFullPath(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));

    private static string Extension => OperatingSystem.IsWindows() ? ".exe" : "";

    /// <summary>
    /// The words that start a built-in stage. A .NET tool has no native launchers, so there it is dotnet and an assembly.
    /// </summary>
    public static IReadOnlyList<string> CommandOf(string stage)
    {
        if (!Stage.BuiltIn.Any(known => known.Name == stage))
        {
            throw new BuildFailedException($"there is no stage called '{stage}'");
        }

        string path = Path.Join(AppContext.BaseDirectory, $"bilrank-{stage}");
        return IsExecutable(path + Extension) ? [path + Extension]
            : File.Exists(path + ".dll") ? [Path.Join(DotnetRoot, "dotnet" + Extension), path + ".dll"]
            : throw new BuildFailedException($"bilrank-{stage} is not in {AppContext.BaseDirectory}; install bilrank again");
    }

    private static bool IsExecutable(string path) =>
        File.Exists(path) && (OperatingSystem.IsWindows() || File.GetUnixFileMode(path).HasFlag(UnixFileMode.UserExecute));
}
