using Bilrank.Artifacts.Store;

namespace Bilrank.Pipeline.Planning;

/// <summary>A kind of step. The version is part of every step's key: raise it whenever the stage's output bytes change.</summary>
/// <param name="Name">The executable is <c>bilrank-NAME</c>.</param>
/// <param name="Version">The declared version.</param>
/// <param name="UsesThreads">Whether more than one core is of any use to it.</param>
internal sealed record Stage(string Name, int Version, bool UsesThreads = true)
{
    public static Stage Target { get; } = new("target", 1, UsesThreads: false) { IsBrief = _ => true };

    public static Stage Omega { get; } = new("omega", 1);

    public static Stage Stem { get; } = new("stem", 1);

    public static Stage Transversal { get; } = new("transversal", 1);

    public static Stage Search { get; } = new("search", 4)
    {
        SoundVersions = [3, 2, 1],
        IsBrief = step => step.Parameters.Any(parameter => parameter.Name is "budget" or "estimate"),
    };

    public static Stage Classify { get; } = new("classify", 1) { IsBrief = _ => true };

    public static Stage Verify { get; } = new("verify", 1) { IsBrief = _ => true };

    public static Stage Construct { get; } = new("construct", 2, UsesThreads: false) { IsBrief = _ => true };

    /// <summary>Its bytes change with the constructions and the stock too, of which it tries variations.</summary>
    public static Stage Export { get; } = new("export", 1)
    {
        IsBrief = step => step.Parameters.Any(it => it.Name == "budget" && Stages.Hosting.WorkBudget.Parse(it.Value!) <= 3_000_000_000)
            && step.Inputs.All(input => input.Name != "lift"),
    };

    public static Stage Prove { get; } = new("prove", 1);

    public static Stage Referee { get; } = new("referee", 1);

    public static Stage Flip { get; } = new("flip", 1);

    /// <summary>A user's own command, from the pipeline file.</summary>
    public static Stage Command { get; } = new("command", 1, UsesThreads: false);

    /// <summary>The stages that come with bilrank.</summary>
    public static IReadOnlyList<Stage> BuiltIn { get; } =
        [Target, Omega, Stem, Transversal, Search, Classify, Verify, Construct, Flip, Export, Prove, Referee];

    /// <summary>Earlier versions whose outputs are still true, newest first. Leave one out once it is known to have been wrong.</summary>
    public IReadOnlyList<int> SoundVersions { get; private init; } = [];

    /// <summary>Whether this is one of those, whose steps can be found in a store but not run.</summary>
    public bool IsRetired { get; private init; }

    /// <summary>
    /// Whether a step with small inputs ends within seconds and needs little memory, so that it may run inside bilrank itself.
    /// Such a stage must print through its context and keep nothing in static fields that could change a later step's output.
    /// </summary>
    public Func<StepDefinition, bool> IsBrief { get; private init; } = _ => false;

    public IEnumerable<Stage> Retired => SoundVersions.Select(version => this with { Version = version, IsRetired = true });
}
