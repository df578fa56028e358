using System.Runtime.CompilerServices;

namespace Bilrank.Stages.Tests.Library;

/// <summary>The pages under docs/, so that tests can run their examples.</summary>
internal static class Manual
{
    public static string SourcePath([CallerFilePath] string path = "") => path;

    /// <summary>The contents of a page's fenced blocks, in order.</summary>
    public static string[] CodeBlocks(string page) =>
    [
        .. File.ReadAllText(Path.GetFullPath($"../../../../docs/{page}", SourcePath())).Split("```")
            .Where((_, index) => index % 2 == 1).Select(block => block[(block.IndexOf('\n') + 1)..]),
    ];
}
