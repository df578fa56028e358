using System.Numerics;
using Bilrank.Artifacts;
using Bilrank.Artifacts.Catalogues;
using Bilrank.Mathematics.Maps;
using Bilrank.Stages.Codecs;

namespace Bilrank.Verification.Catalogues;

/// <summary>Checks everything that a catalogue lists. That no class is missing rests on the search.</summary>
internal static class CatalogueCheck
{
    public static IEnumerable<string> Run(VerifyRequest request)
    {
        using CatalogueReader catalogue = CatalogueReader.Open(request.Path);
        Facts facts = catalogue.Summary;
        Target target = request.ReadTarget();
        CheckHeader(catalogue, target);
        yield return "the map and the order of the group are the target's";

        var classCheck = new ClassCheck(target.Map, facts, request.Effort);
        var orbits = new OrbitCheck(target, facts.Flag("symmetric"), request.Effort);
        (int classes, long listed, int recounted) = (0, 0, 0);
        BigInteger spaces = 0;
        BigInteger? formulae = 0;
        foreach ((CatalogueClass item, bool counted) in
            Check.Each(catalogue.Classes(), facts.Size("classes"), "class", request.Execution, classCheck.Run))
        {
            Check.Equal(item.Id, ++classes, "the number of a class");
            orbits.Add(item);
            listed += item.Formulae.Count;
            recounted += counted ? 1 : 0;
            spaces += item.OrbitSize;
            formulae += item.OrbitSize * item.FormulaCount;
        }

        yield return $"each of the {classes} classes lists exactly the rank-one forms of a space that contains T";
        yield return $"each of the {listed} listed formulae multiplies out to the map";
        yield return $"the formulae of {recounted} classes were counted again";
        yield return "each orbit size times its stabiliser's order is the order of the group";
        yield return $"the orbits of {orbits.Enumerated} classes were enumerated: they have the stated sizes and meet no other class";

        Check.Equal(facts.Size("classes"), classes, "the number of classes");
        Check.Equal(facts.Number("spaces"), spaces, "the number of spaces");
        Check.That((facts.Find("formulae") ?? facts.Find("formulaeReason")) is not null, "it gives no count of formulae, and no reason");
        if (facts.FindNumber("formulae") is { } stated)
        {
            Check.That(formulae is not null, "it gives a total of formulae, but not the count of every class");
            Check.Equal(stated, formulae.Value, "the number of formulae");
        }

        Check.That(classes == 0 || facts.Size("products") >= target.Bounds.Lower, "it lists formulae below the target's lower bound");
        yield return "the totals are the sums over the classes";
    }

    private static void CheckHeader(CatalogueReader catalogue, Target target)
    {
        BilinearMap map = target.Map;
        Facts facts = catalogue.Summary;
        Check.That(
            TargetFile.ReadShape(facts) == (map.Field, map.Left, map.Right, map.Outputs)
            && catalogue.Slices().SelectMany(slice => slice).SelectMany(row => row).SequenceEqual(map.Flatten().Entries.ToArray()),
            "its map is not the target's");
        BigInteger order = facts.Number("stabilizerOrder");
        if (facts.Flag("symmetric"))
        {
            Check.That(order > 0 && target.Stabilizer.Order % order == 0, "the order of its group does not divide that of Stab(T)");
        }
        else
        {
            Check.Equal(order, target.Stabilizer.Order, "the order of Stab(T)");
        }
    }
}
