namespace Bilrank.Artifacts.Remotes;

/// <summary>A remote as a user names it: a directory, a <c>.zip</c> bundle or an http(s) URL.</summary>
internal sealed record RemoteOptions(string Location)
{
    public const string TokenVariable = "BILRANK_TOKEN";
    public const long DefaultMaxBytes = 16L << 30;

    /// <summary>The most that one command takes from it, as unpacked.</summary>
    public long MaxBytes { get; init; } = DefaultMaxBytes;

    /// <summary>How long a server may stay silent.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The wait before the first retry, which doubles with each further one.</summary>
    public TimeSpan Backoff { get; init; } = TimeSpan.FromMilliseconds(200);

    public bool IsAddress => Location.Contains("://", StringComparison.Ordinal);

    /// <summary>Why the location cannot be used, or null. An address is not repeated, since it may hold a password.</summary>
    public string? Fault =>
        string.IsNullOrWhiteSpace(Location) ? "a remote is a directory, a .zip file or an http(s) URL"
        : !IsAddress ? null
        : !Uri.TryCreate(Location, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https")
            ? "a remote's URL must be a valid one that starts with http:// or https://"
        : address.UserInfo + address.Query + address.Fragment is not ""
            ? $"a remote's URL must have no user, password, query or fragment; put a token in {TokenVariable}"
        : null;

    /// <exception cref="RemoteException">It is not there to be read, or is of another kind than its name says.</exception>
    public IRemote Open(bool forWriting) =>
        Fault is { } fault ? throw new RemoteException(fault)
        : IsAddress ? new HttpRemote(this, Environment.GetEnvironmentVariable(TokenVariable))
        : Location.EndsWith(".zip", StringComparison.OrdinalIgnoreCase) && !Directory.Exists(Location) ? new BundleRemote(this, forWriting)
        : new DirectoryRemote(Location, forWriting);
}
