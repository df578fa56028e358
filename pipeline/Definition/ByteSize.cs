using System.Globalization;

namespace Bilrank.Pipeline.Definition;

/// <summary>A size as people type it. K, M, G and T are powers of 1024, as for Slurm, with or without "B" or "iB".</summary>
internal static class ByteSize
{
    public const string Expected = "a size such as 500M, 16G or 2T";

    public static long? Parse(string text)
    {
        string upper = text.Trim().ToUpperInvariant(), digits = upper.TrimEnd(" BIKMGT".ToCharArray());
        int power = upper[digits.Length..].Trim() switch
        {
            "" or "B" => 0,
            [var unit, .. var rest] when rest is "" or "B" or "IB" && "KMGT".IndexOf(unit) is >= 0 and var index => index + 1,
            _ => -1,
        };
        return power >= 0
            && double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double count)
            && count * Math.Pow(1024, power) is >= 1 and <= 1e18 and var bytes
            ? (long)bytes
            : null;
    }

    public static long Read(YamlValue value) => Parse(value.Text()) ?? throw value.Unexpected(Expected);
}
