using System.Text;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Palsfit;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>
/// Damaged files must end in a result or in one of the module's own errors. PALSPS_MUTATIONS sets how many of each kind
/// are tried.
/// </summary>
public class MutationTests
{
    private static readonly int Count = int.TryParse(
        Environment.GetEnvironmentVariable("PALSPS_MUTATIONS"),
        out int count
    )
        ? count
        : 200;
    private static readonly string[] Words =
    [
        "\n",
        ",",
        ";",
        "\"",
        "-1",
        "0",
        "1",
        "1e308",
        "1e-320",
        "1e14",
        "NaN",
        "99999999999",
        "2147483647",
        "auto",
        "null",
        "[",
        "]",
        "(",
        "=",
        "#",
        "$",
        ".",
        " ",
        "\0",
    ];

    [Theory]
    [MemberData(nameof(Samples.Formats), MemberType = typeof(Samples))]
    public Task A_damaged_spectrum_is_fitted_or_refused(string format) => Survives(Samples.Bytes(format), path =>
        {
            foreach (PalsSpectrum spectrum in SpectrumReader.Read(path, ReadOptions.None))
            {
                Fit(
                    spectrum,
                    spectrum.Control is { } control
                        ? ConfigReader.Bind(PalsfitSettings.From(control))
                        : Config(
                            Polymer,
                            "window.first =",
                            "window.last =",
                            "spectrum.zero_channel =",
                            "resolution.shift ="
                        )
                );
            }
        });

    [Fact]
    public Task A_damaged_configuration_is_used_or_refused()
    {
        PalsSpectrum spectrum = Simulate(Config(Generic));
        string ini = IniFile.Format(
            ConfigWriter.ToSettings(
                Config(Generic, "window.exclude = 3700-3750", "sample.sigma = 0, 0.1"),
                complete: true
            )
        );
        return Survives(Encoding.UTF8.GetBytes(ini), path => Fit(spectrum, ConfigReader.Bind(ConfigReader.Read(path))));
    }

    [Fact]
    public Task A_damaged_stored_fit_is_read_or_refused() =>
        Survives(
            Encoding.UTF8.GetBytes(
                FitFile.Write(FitOwn(Config(Polymer, "simulation.channels = 400", "window.last = 400")))
            ),
            path => Assert.NotEmpty(FitFile.Read(path).Fit.Curve)
        );

    private static void Fit(PalsSpectrum spectrum, PalsConfig config)
    {
        PalsFit fit = Fitter.Fit(spectrum, config with { MaxEvaluations = 60 });
        Assert.True(
            fit.Warnings.Count > 0
                || fit.Parameters.All(p => double.IsFinite(p.Value + p.Error + fit.ReducedChiSquare)),
            "A result without a warning is finite."
        );
    }

    /// <summary>The time limit is there to end a hang, and is far above what any case takes.</summary>
    private static async Task Survives(byte[] valid, Action<string> use)
    {
        using var scratch = new Scratch();
        use(scratch.Write("valid", valid));
        for (int seed = 0; seed < Count; seed++)
        {
            string path = scratch.Write("damaged", Mutated(valid, new Random(seed)));
            Exception fault = await Record.ExceptionAsync(() =>
                Task.Run(() => use(path)).WaitAsync(TimeSpan.FromMinutes(2))
            );
            Assert.True(fault is null or PalsException, $"Seed {seed}: {fault}");
        }
    }

    private static byte[] Mutated(byte[] valid, Random random)
    {
        List<byte> bytes = [.. valid];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            // Headers and trailers hold most of the structure, so they get most of the damage.
            int near = random.Next(Math.Min(bytes.Count, 300));
            int at = random.Next(3) switch
            {
                0 => near,
                1 => bytes.Count - 1 - near,
                _ => random.Next(bytes.Count),
            };
            int token = bytes.FindIndex(at, b => b is (byte)'\n' or (byte)' ' or (byte)',') is >= 0 and int end
                ? end - at
                : 0;
            int kind = random.Next(8);
            if (kind == 0)
            {
                bytes.RemoveRange(at, bytes.Count - at);
            }
            else if (kind == 1)
            {
                bytes[at] = (byte)random.Next(256);
            }
            else if (kind == 2)
            {
                bytes.RemoveRange(at, Math.Min(random.Next(40), bytes.Count - at));
            }
            else if (kind == 3)
            {
                bytes.InsertRange(at, bytes.GetRange(at, Math.Min(random.Next(200), bytes.Count - at)));
            }
            else
            {
                if (kind > 4)
                    bytes.RemoveRange(at, token);
                bytes.InsertRange(at, Encoding.UTF8.GetBytes(Words[random.Next(Words.Length)]));
            }
        }
        return [.. bytes];
    }

    [Theory]
    [InlineData("\n")]
    [InlineData(" ")]
    public void More_counts_than_the_limit_are_refused(string separator)
    {
        string counts = string.Join(separator, Enumerable.Range(0, Limits.Channels + 1).Select(i => i % 3));
        Like("*more channels than the limit*", Files.Outcome(System.Text.Encoding.UTF8.GetBytes(counts)));
    }
}
