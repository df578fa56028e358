using System.Globalization;
using Bilrank.Artifacts.Store;

namespace Bilrank.Pipeline.Planning;

/// <summary>A request to run a stage, as a recipe puts it together. Option names are given without their dashes.</summary>
internal sealed class Step(string name, Stage stage)
{
    /// <summary>The name of a built-in stage's only output.</summary>
    public const string DefaultOutput = "out";

    private const string ShardMark = " shard ";

    private readonly List<StepParameter> _parameters = [];
    private readonly List<(string Name, Artifact Artifact)> _inputs = [];

    public string Name { get; private set; } = name;

    /// <summary>The name that the shards of one computation share.</summary>
    public string Family => FamilyOf(Name);

    public Stage Stage => stage;

    public IReadOnlyList<(string Name, Artifact Artifact)> Inputs => _inputs;

    public IReadOnlyList<string> Outputs { get; init; } = [DefaultOutput];

    public Appetite Appetite { get; private set; } = stage.UsesThreads ? Appetite.FreeCores : Appetite.OneCore;

    public static string FamilyOf(string name) =>
        name.LastIndexOf(ShardMark, StringComparison.Ordinal) is > 0 and var at ? name[..at] : name;

    /// <summary>Marks a step that is known to run for long and to use threads well.</summary>
    public Step Lengthy(bool lengthy = true)
    {
        Appetite = lengthy ? Appetite.SeveralCores : Appetite;
        return this;
    }

    /// <summary>Adds <c>--option value</c>, or nothing if the value is null.</summary>
    public Step With(string option, object? value)
    {
        if (value is not null)
        {
            _parameters.Add(new StepParameter(option, Convert.ToString(value, CultureInfo.InvariantCulture)));
        }

        return this;
    }

    public Step Flag(string option, bool present = true)
    {
        if (present)
        {
            _parameters.Add(new StepParameter(option, null));
        }

        return this;
    }

    /// <summary>Adds <c>--option FILE</c> for each artifact that is not null.</summary>
    public Step Input(string option, params IEnumerable<Artifact?> artifacts)
    {
        _inputs.AddRange(artifacts.OfType<Artifact>().Select(artifact => (option, artifact)));
        return this;
    }

    /// <summary>Adds a file that the stage takes without an option.</summary>
    public Step Operand(Artifact artifact) => Input("", artifact);

    /// <summary>Adds <c>--shard index/count</c>, unless there is one shard in all.</summary>
    public Step Shard(int index, int count)
    {
        if (count == 1)
        {
            return this;
        }

        Name = $"{Name}{ShardMark}{index}/{count}";
        return With("shard", $"{index}/{count}");
    }

    /// <summary>Its definition. An input that is not built yet stands in it by the identity of the step that would build it.</summary>
    public StepDefinition Define()
    {
        var inputs = _inputs.ConvertAll(input => new StepInput(input.Name, input.Artifact.Identity));
        return new StepDefinition(stage.Name, stage.Version, _parameters, inputs, Outputs);
    }
}
