using Bilrank.Artifacts.Store;
using Bilrank.Pipeline.Planning;

namespace Bilrank.Pipeline.Audit;

/// <summary>A step under audit. It has no record if that is missing or unreadable.</summary>
internal sealed class AuditedStep(string name, ContentHash key, StepRecord? record)
{
    public string Name => name;

    public ContentHash Key => key;

    public StepRecord? Record => record;

    public IReadOnlyList<StepInput> Inputs => record?.Definition.Inputs ?? [];

    public IEnumerable<ContentHash> Outputs => record?.Outputs.Select(output => output.Hash) ?? [];

    public bool IsBuiltIn => Stage.BuiltIn.Any(Is);

    /// <summary>What it gave when this audit ran it again.</summary>
    public StepRecord? Rerun { get; set; }

    /// <summary>Why a check or a recomputation was left out.</summary>
    public string? Remark { get; set; }

    public bool Is(Stage stage) => record?.Definition.Stage == stage.Name;

    public StepParameter? Parameter(string option) => record?.Definition.Parameters.FirstOrDefault(item => item.Name == option);

    public ContentHash? Input(string option) => Inputs.FirstOrDefault(input => input.Name == option)?.Hash;
}
