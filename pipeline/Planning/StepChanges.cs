using Bilrank.Artifacts.Store;

namespace Bilrank.Pipeline.Planning;

/// <summary>Says how a step differs from the one that had its name in the last build.</summary>
internal static class StepChanges
{
    public const string NeverBuilt = "not built yet";

    public static string Describe(StepDefinition? before, StepDefinition now)
    {
        if (before is null || before.Stage != now.Stage)
        {
            return NeverBuilt;
        }

        if (before.Version != now.Version)
        {
            return $"stage {now.Stage} went from version {before.Version} to {now.Version}";
        }

        List<string> changes =
        [
            .. Differing(before.Parameters, now.Parameters, parameter => parameter.Name).Select(name => $"{name} changed"),
            .. Differing(before.Inputs, now.Inputs, input => input.Name)
                .Select(name => name == "" ? "its input changed" : $"input {name} changed"),
        ];
        return changes.Count > 0 ? string.Join(", ", changes) : "its outputs changed";
    }

    private static IEnumerable<string> Differing<T>(IReadOnlyList<T> before, IReadOnlyList<T> now, Func<T, string> nameOf) =>
        now.Concat(before).Select(nameOf).Distinct()
            .Where(name => !before.Where(item => nameOf(item) == name).SequenceEqual(now.Where(item => nameOf(item) == name)));
}
