using MathNet.Numerics.Distributions;
using PalsPS.Spectra.Readers;

namespace PalsPS.Benchmarks;

/// <summary>
/// Thirty sets of spectra, made by a seeded rule: a half, a third and a thinned copy of each measured series and
/// campaign, and six virtual campaigns. Speed may be tuned on one half of them, and is reported on the other.
/// </summary>
internal static class SeriesSets
{
    private const int Seed = 39;

    /// <summary>A thinned copy keeps each count with this chance, like a run that lasted a quarter as long.</summary>
    private const double Thinning = 0.25;

    private static readonly (string Folder, double? Width)[] Sources =
    [
        ("series/repeats", 0.006165),
        ("series/silicon", null),
        ("series/indium", 0.00675),
        ("series/zirconia", null),
        ("series/semiconductors", null),
        ("series/kapton", null),
        ("campaigns/irradiated", null),
        ("campaigns/zirconia-scan", null),
    ];

    /// <summary>Writes each set as a folder of LT files, under "tuning" or "report".</summary>
    /// <param name="campaigns">A folder with six virtual campaigns.</param>
    public static void Write(string spectra, string campaigns, string target)
    {
        var random = new Random(Seed);
        Dictionary<string, PalsSpectrum[]> sets = [];
        foreach ((string folder, double? width) in Sources)
        {
            string name = Path.GetFileName(folder);
            PalsSpectrum[] all = Read(Path.Combine(spectra, folder), width);
            sets[$"{name}-half"] = [.. Shuffled(all, random).Take(all.Length / 2)];
            sets[$"{name}-third"] = [.. Shuffled(all, random).Take((all.Length + 2) / 3)];
            sets[$"{name}-thinned"] = Array.ConvertAll(all, spectrum => Thinned(spectrum, random));
        }

        foreach (string campaign in Directory.GetDirectories(campaigns).Order(StringComparer.Ordinal))
            sets[$"virtual-{Path.GetFileName(campaign)}"] = Read(campaign, width: null);
        foreach ((int place, string name) in Shuffled([.. sets.Keys], random).Index())
        {
            string folder = Path.Combine(target, int.IsEvenInteger(place) ? "tuning" : "report", name);
            foreach ((int number, PalsSpectrum spectrum) in sets[name].Index())
                SpectrumWriter.Write(spectrum, Path.Combine(folder, $"{number:D2}.dat"), replace: true);
        }
    }

    private static PalsSpectrum[] Read(string folder, double? width) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(file => Path.GetExtension(file) is not (".csv" or ".json"))
                .Order(StringComparer.Ordinal)
                .Select(file => SpectrumReader.Read(file, new(ChannelWidth: width))[0]),
        ];

    private static T[] Shuffled<T>(T[] items, Random random) => [.. items.OrderBy(_ => random.Next())];

    private static PalsSpectrum Thinned(PalsSpectrum spectrum, Random random) =>
        spectrum with
        {
            Values = Array.ConvertAll(spectrum.Values, count => (double)Binomial.Sample(random, Thinning, (int)count)),
        };
}
