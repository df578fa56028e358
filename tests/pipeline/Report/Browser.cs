using System.Diagnostics;

namespace Bilrank.Pipeline.Tests.Report;

/// <summary>Headless Chromium, found on the PATH or through the variable CHROMIUM.</summary>
internal static class Browser
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private static readonly string[] Offline =
    [
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
    ];

    private static string Program => Environment.GetEnvironmentVariable("CHROMIUM")
        ?? Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).SelectMany(_ => Names, Path.Join)
            .FirstOrDefault(File.Exists);

    /// <summary>The body of a page once its script has run, without the scripts. Skips the test where there is no browser.</summary>
    public static async Task<string> RenderAsync(string file, string fragment)
    {
        Skip.If(Program is null, "Chromium is not installed");
        string profile = Path.Join(Path.GetDirectoryName(file), Path.GetRandomFileName());
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        string[] arguments =
            [.. Offline, .. sandbox, $"--user-data-dir={profile}", "--dump-dom", $"{new Uri(file).AbsoluteUri}#{fragment}"];
        using var browser = Process.Start(
            new ProcessStartInfo(Program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        string[] printed = await Task.WhenAll(browser.StandardOutput.ReadToEndAsync(), browser.StandardError.ReadToEndAsync());
        await browser.WaitForExitAsync();
        Assert.True(printed[0].Contains("</main>"), printed[1]);
        return printed[0].Split("</main>")[0];
    }
}
