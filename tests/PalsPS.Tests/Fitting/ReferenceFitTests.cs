using System.Text.Json.Nodes;
using PalsPS.Configuration;
using PalsPS.Configuration.Palsfit;
using PalsPS.Fitting;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>Agreement with the independent SciPy implementation, and with other programs' stored results.</summary>
public class ReferenceFitTests
{
    private static readonly string[] Names =
    [
        "generic",
        "tungsten",
        "polymer",
        "liquid",
        "porous",
        "water",
        "silicon-sparse",
        "dquickltfit",
        "palsfit-positronfit",
        "palsfit-resolutionfit",
    ];

    public static IEnumerable<object[]> Cases =>
        from name in Names
        from objective in new[] { "poisson", "chi2" }
        select new object[] { name, objective };

    public static IEnumerable<object[]> Searches =>
        from name in Names[..2]
        from method in new[] { "nelder-mead", "powell", "dual-annealing" }
        from constraints in new[] { "exact", "lagrangian" }
        select new object[] { name, method, constraints };

    [ReferenceTheory]
    [MemberData(nameof(Cases))]
    public void A_local_fit_agrees_with_the_oracle_and_the_peer(string name, string objective)
    {
        (JsonNode entry, PalsSpectrum spectrum, PalsConfig config) = Reference.Case(name);
        PalsFit fit = Fitter.Fit(spectrum, config with { Method = "trf", Objective = objective });
        AgreesWithOracle(entry[objective], fit);
        if ((string)entry["peer"]?["compare_with"] == objective)
            AgreesWithPeer(entry["peer"]["parameters"], fit);
    }

    [ReferenceTheory]
    [MemberData(nameof(Cases))]
    public void The_global_search_needs_no_start_values(string name, string objective)
    {
        (JsonNode entry, PalsSpectrum spectrum, PalsConfig config) = Reference.Case(name);
        PalsModel bare = config.Model.Map(
            (parameter, _) => parameter.Free ? parameter with { Value = null } : parameter
        );
        foreach (PalsSpectrum input in new[] { spectrum, spectrum with { Fwhm = null } })
        {
            Assert.InRange(
                Fitter.Fit(input, config with { Model = bare, Objective = objective }).Statistic,
                0,
                (double)entry[objective]["statistic"] + 0.1
            );
        }
    }

    [ReferenceTheory]
    [MemberData(nameof(Searches))]
    public void The_papers_searches_agree_with_the_oracle(string name, string method, string constraints)
    {
        (JsonNode entry, PalsSpectrum spectrum, PalsConfig config) = Reference.Case(name);
        config = config with { Objective = "chi2", Method = method, Constraints = constraints };
        AgreesWithOracle(entry["chi2"], Fitter.Fit(spectrum, config));
        Near(
            (double)entry["chi2"]["statistic"],
            Fitter.Fit(spectrum, config with { Refine = false }).Statistic,
            1,
            "unrefined statistic"
        );
    }

    [ReferenceFact]
    public void Control_files_agree_with_PALSfit()
    {
        AgreesWithPeer(
            Reference.Json("cases/cases.json")["palsfit-positronfit"]["peer"]["parameters"],
            Control("PATFIT_pos-test.pfc")
        );
        JsonObject results = Reference.Json("spectra/palsfit/runs/results.json");
        Assert.Equal(12, results.Count);
        foreach ((string file, JsonNode parameters) in results)
            AgreesWithPeer(parameters, Control("runs/" + file));
    }

    [ReferenceFact]
    public void The_resolution_test_reaches_the_deeper_minimum_from_its_own_start() =>
        Assert.InRange(
            Control("PATFIT_res-test.rfc").Statistic,
            0,
            (double)Reference.Json("cases/cases.json")["palsfit-resolutionfit"]["poisson"]["statistic"] + 0.1
        );

    [ReferenceFact]
    public void The_measured_polymer_has_three_components() =>
        Assert.Equal(3, Fitter.Fit(Reference.Case("polymer").Spectrum, Config("")).Model.Components);

    private static PalsFit Control(string file)
    {
        PalsSpectrum spectrum = SpectrumReader.Read(Reference.At("spectra/palsfit/" + file), ReadOptions.None).Single();
        return Fitter.Fit(spectrum, ConfigReader.Bind(PalsfitSettings.From(spectrum.Control)));
    }

    private static void AgreesWithOracle(JsonNode expected, PalsFit fit)
    {
        Assert.True(fit.Converged);
        Near((double)expected["statistic"], fit.Statistic, 0.05, "statistic");
        foreach ((string name, JsonNode parameter) in expected["parameters"].AsObject())
        {
            Near((double)parameter["value"], fit.Find(name).Value, 0.05 * (double)parameter["error"], name);
            Near((double)parameter["error"], fit.Find(name).Error, 0.03 * (double)parameter["error"], name + " error");
        }
    }

    private static void AgreesWithPeer(JsonNode parameters, PalsFit fit)
    {
        foreach ((string name, JsonNode parameter) in parameters.AsObject())
        {
            Near(
                (double)parameter["value"],
                fit.Find(name).Value,
                0.75 * (double)parameter["error"],
                $"{fit.Name} {name}"
            );
        }
    }
}
