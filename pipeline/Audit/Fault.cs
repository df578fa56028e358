using Bilrank.Artifacts.Store;

namespace Bilrank.Pipeline.Audit;

/// <summary>What is wrong, which also says what <see cref="Fault.Hash"/> names and how it is repaired.</summary>
internal enum FaultKind
{
    /// <summary>A blob is absent.</summary>
    Missing,

    /// <summary>A blob has another hash than its name.</summary>
    Damaged,

    /// <summary>A blob has its hash, but fails verification.</summary>
    Invalid,

    /// <summary>A step's record is absent or unreadable.</summary>
    Record,

    /// <summary>A step's record names outputs which that step does not give.</summary>
    False,

    /// <summary>A result's record is unreadable, or says more than its steps show.</summary>
    Result,

    /// <summary>A later release wrote the record. It is left alone.</summary>
    Newer,
}

internal sealed record Fault(FaultKind Kind, ContentHash Hash, string Cause);
