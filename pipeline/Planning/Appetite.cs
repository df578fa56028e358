namespace Bilrank.Pipeline.Planning;

/// <summary>How many cores a step should get. It never changes the step's output.</summary>
internal enum Appetite
{
    OneCore,

    /// <summary>An even share of the cores that are free when its turn comes.</summary>
    FreeCores,

    /// <summary>It waits for several, so that the last shards of a long search do not run with the other cores idle.</summary>
    SeveralCores,
}
