namespace Bilrank.Pipeline.Audit;

/// <summary>How something is known, from best to worst.</summary>
internal enum Standing
{
    /// <summary>This audit has proved it from the artifacts, whoever made them.</summary>
    Checked,

    /// <summary>This audit ran the step again, and got the same bytes.</summary>
    Recomputed,

    /// <summary>The step ran on this store, at some earlier time.</summary>
    Computed,

    /// <summary>It is a remote's word that the step gives these bytes.</summary>
    Trusted,
    Failed,
}

/// <summary>A standing, with the remote whose word it is.</summary>
internal sealed record Basis(Standing Standing, string? Origin = null)
{
    public static Basis Checked { get; } = new(Standing.Checked);

    public static Basis Failed { get; } = new(Standing.Failed);

    public string Name => Standing.ToString().ToLowerInvariant();

    public string Description => Standing switch
    {
        Standing.Trusted => $"taken on trust from {Origin}",
        Standing.Failed => "NOT ESTABLISHED",
        _ => $"{Name} here",
    };

    public static Basis Weakest(IEnumerable<Basis> all) => all.MaxBy(basis => basis.Standing) ?? Checked;
}

/// <summary>A statement of a result, and how it is known.</summary>
internal sealed record Claim(string Text, Basis Basis);
