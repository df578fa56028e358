using Bilrank.Artifacts.Remotes;

namespace Bilrank.Pipeline.Definition;

/// <summary>Reads <c>remote</c>: a location, or keys.</summary>
internal static class RemoteReader
{
    public static IReadOnlyList<string> Keys { get; } = ["location", "timeout", "max-size"];

    public static RemoteOptions Read(YamlValue value, string folder)
    {
        var keys = value as YamlMapping;
        if (keys?.Find("token") is { } token)
        {
            throw token.Error($"a token does not belong in a file; put it in the environment variable {RemoteOptions.TokenVariable}");
        }

        var location = keys?.Allow(Keys).Require("location") ?? value;
        var options = new RemoteOptions(location.Text());
        return options.Fault is { } fault ? throw location.Error(fault) : options with
        {
            Location = options.IsAddress ? options.Location : Path.Combine(folder, options.Location),
            Timeout = keys?.Find("timeout")?.Duration() ?? options.Timeout,
            MaxBytes = keys?.Find("max-size") is { } size ? ByteSize.Read(size) : options.MaxBytes,
        };
    }
}
