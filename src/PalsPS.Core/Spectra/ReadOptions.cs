using PalsPS.Common;

namespace PalsPS.Spectra;

/// <summary>How to take a file. The channel width is that of the file's own channels, before any rebinning.</summary>
internal sealed record ReadOptions(
    string? Format = null,
    int? Curve = null,
    double? ChannelWidth = null,
    int Rebin = 1,
    bool Reverse = false,
    string? TimeUnit = null,
    int? StartCurve = null
)
{
    /// <summary>A new calibration corrects a channel width by a few percent. More is probably a mistake.</summary>
    private const double MostRecalibration = 0.05;

    public static ReadOptions None { get; } = new();

    /// <summary>The doubt about a width that only a title gives. It goes away when the user gives the width.</summary>
    public static PalsWarning WidthFromTitle(double width) =>
        new(
            WarningCodes.ChannelWidth,
            $"The channel width of {Numbers.Exact(width)} ns was taken from the end of the title, and every lifetime "
                + "scales with it. Pass -ChannelWidth to confirm or to correct it."
        );

    /// <summary>
    /// Applies what has not been applied to this spectrum yet, so that an imported spectrum is not rebinned twice.
    /// </summary>
    public PalsSpectrum ApplyTo(PalsSpectrum spectrum)
    {
        spectrum = NotingUnused(spectrum);
        if (Rebin > 1 && spectrum.Applied.Rebin == 1)
        {
            spectrum = Rebinned(spectrum);
        }
        else if (Rebin > 1 && Rebin != spectrum.Applied.Rebin)
        {
            throw PalsException.CannotFit(
                spectrum.Label,
                $"it was imported with -Rebin {spectrum.Applied.Rebin}, and the settings ask for {Rebin}. "
                    + "Give only one of the two."
            );
        }
        if (Reverse && !spectrum.Applied.Reverse)
        {
            spectrum = spectrum with
            {
                Values = [.. Enumerable.Reverse(spectrum.Values)],
                Applied = spectrum.Applied with { Reverse = true },
            };
        }
        if (ChannelWidth is not { } given)
            return spectrum;

        double width = Widened(given, spectrum.Applied.Rebin);
        spectrum = WithoutDoubtfulWidth(spectrum);
        if (spectrum.ChannelWidth is { } own && !CountRules.AreSameWidth(own, width))
        {
            var warning = new PalsWarning(
                WarningCodes.ChannelWidth,
                $"The channel width given, {Numbers.Exact(width)} ns, overrides the file's {Numbers.Exact(own)} ns, "
                    + "and every lifetime scales with it. Leave it out to use the file's."
            );
            spectrum = spectrum.Noting(warning.SeriousIf(Math.Abs(width / own - 1) > MostRecalibration));
        }
        return spectrum with { ChannelWidth = width };
    }

    private static PalsSpectrum WithoutDoubtfulWidth(PalsSpectrum spectrum)
    {
        PalsWarning doubt = WidthFromTitle(Numbers.Tidy((spectrum.ChannelWidth ?? 0) / spectrum.Applied.Rebin));
        if (!spectrum.Notices.Contains(doubt))
            return spectrum;
        return spectrum with { ChannelWidth = null, Notices = [.. spectrum.Notices.Except([doubt])] };
    }

    private static double Widened(double width, int factor) => factor == 1 ? width : Numbers.Tidy(width * factor);

    /// <summary>
    /// A format, a curve and a unit act while a file is read, and cannot change a spectrum that was imported before.
    /// </summary>
    private PalsSpectrum NotingUnused(PalsSpectrum spectrum)
    {
        ReadOptions used = spectrum.Applied;
        bool otherFormat = !string.Equals(
            used.Format ?? Format,
            Format ?? used.Format,
            StringComparison.OrdinalIgnoreCase
        );
        string? conflict = null;
        if (Curve is not null && used.Curve is not null && Curve != used.Curve)
            conflict = $"curve {Curve}, but the spectrum was imported with -Curve {used.Curve}";
        else if (otherFormat)
            conflict = $"the format {Format}, but the spectrum was imported with -Format {used.Format}";
        else if (StartCurve is not null && StartCurve != used.StartCurve)
            conflict = $"the start curve {StartCurve}, but the spectrum was not imported with that -StartCurve";
        else if (TimeUnit is not null && TimeUnit != used.TimeUnit)
            conflict = $"times in {TimeUnit}, but the spectrum was not imported with that -TimeUnit";

        return conflict is null
            ? spectrum
            : spectrum.Noting(WarningCodes.UnusedSetting, $"The settings ask for {conflict}. Pass its file instead.");
    }

    private PalsSpectrum Rebinned(PalsSpectrum spectrum)
    {
        double[] sums = new double[spectrum.Channels / Rebin];
        if (sums.Length < Limits.MinChannels)
        {
            throw PalsException.BadFile(
                spectrum.Label,
                $"rebinning by {Rebin} leaves {sums.Length} of its {spectrum.Channels} channels. Use a smaller factor."
            );
        }

        // Groups count from the file's first channel, so it makes no difference whether the spectrum was reversed
        // first.
        bool reversed = spectrum.Applied.Reverse;
        for (int i = 0; i < sums.Length * Rebin; i++)
            sums[i / Rebin] += spectrum.Values[reversed ? ^(i + 1) : i];
        if (reversed)
            Array.Reverse(sums);

        int dropped = spectrum.Channels % Rebin;
        spectrum = TruthFile.Rebinned(spectrum, Rebin) with
        {
            Values = sums,
            ChannelWidth = spectrum.ChannelWidth is { } width ? Widened(width, Rebin) : null,
            Applied = spectrum.Applied with { Rebin = Rebin },
        };
        return dropped == 0 ? spectrum : spectrum.WithMetadata("ChannelsDroppedByRebin", Numbers.Exact(dropped));
    }
}
