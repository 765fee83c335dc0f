using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Spectra.Text;

namespace PalsPS.Configuration.Palsfit;

/// <summary>Translates one data set of a PALSfit control file. What cannot be translated is refused by name.</summary>
internal sealed class PalsfitSettings
{
    // The kinds of background, after 0 for a fitted one.
    private const int MeanOfRange = 1;
    private const int GivenLevel = 2;

    /// <summary>The kind of area constraint that gives a value, after 0 for none and 1 for the measured area.</summary>
    private const int GivenArea = 2;

    /// <summary>The kind of second cycle that has its own time zero, after 0 for none and 1 for one without.</summary>
    private const int WithTimeZero = 2;

    private readonly Settings _settings = new();
    private readonly PalsfitDataSet _set;
    private PalsfitBlock _block;
    private Settings _constraints = new();
    private double[] _areaRange = [];
    private double _width;

    private PalsfitSettings(PalsfitDataSet set)
    {
        _set = set;
        _block = set.Block(PalsfitDataSet.TimeScaleBlock);
    }

    public static Settings From(PalsfitDataSet set)
    {
        var reader = new PalsfitSettings(set);
        reader.ReadTimeScale();
        reader.Next(PalsfitDataSet.ResolutionBlock).ReadResolution();
        reader.Next(PalsfitDataSet.LifetimeBlock).ReadLifetimes();
        reader.Next(PalsfitDataSet.BackgroundBlock).ReadBackground();
        if (!set.FitsResolution)
        {
            reader.Next(PalsfitDataSet.AreaBlock).ReadArea();
            reader.Next(PalsfitDataSet.SourceBlock).ReadSource();
        }
        reader._block.End();
        int last = set.BlockNumbers.Max();
        if (last <= (set.FitsResolution ? PalsfitDataSet.BackgroundBlock : PalsfitDataSet.SourceBlock))
            return new Settings(reader._settings.All.Concat(reader._constraints.All));

        Lines unknown = set.Block(last).Lines;
        throw unknown.Error(
            $"data block {last} is not one that PalsPS knows. " + "Remove it, or describe the analysis in an INI file."
        );
    }

    private PalsfitSettings Next(int block)
    {
        _block.End();
        _block = _set.Block(block);
        return this;
    }

    private void ReadTimeScale()
    {
        _areaRange = _block.Values(2, "the area range");
        Set("window.first", _block.Value("the fit's first channel"));
        Set("window.last", _block.Value("the fit's last channel"));
        _width = _block.Value("the ns per channel");
        Set("spectrum.channel_width", _width);
        ReadTimeZero();
    }

    private void ReadTimeZero()
    {
        Set("resolution.time_zero.fit", _set.FitsResolution ? [true] : _block.Flags(1, "the flag of time zero"));

        // PALSfit's channel k spans channel times k − 1 to k.
        double zero = _block.Value("time zero");
        Set("spectrum.zero_channel", Math.Round(zero) + 1);
        Set("resolution.time_zero", Math.Round((zero - Math.Round(zero)) * _width, 12));
    }

    private void ReadResolution()
    {
        int count = _block.Whole("the number of Gaussians", 1, Limits.Gaussians);
        Set("resolution.fwhm.fit", _set.FitsResolution ? _block.Flags(count, "the flags of the FWHMs") : [false]);
        Set("resolution.fwhm", _block.Values(count, "the FWHMs"));
        Set("resolution.weight", Percent(count, "the Gaussians' weights"));
        Set("resolution.shift.fit", _set.FitsResolution ? _block.Flags(count, "the flags of the shifts") : [false]);
        Set("resolution.shift", _block.Values(count, "the shifts"));
    }

    private void ReadLifetimes()
    {
        int count = _block.Whole("the number of lifetimes", 1, Limits.Components);
        Set("sample.tau.fit", _block.Flags(count, "the flags of the lifetimes"));
        Set("sample.tau", _block.Values(count, "the lifetimes"));
        if (!_set.FitsResolution)
        {
            Set("sample.sigma.fit", _block.Flags(count, "the flags of the sigmas"));
            Set("sample.sigma", _block.Values(count, "the sigmas"));
        }
        _constraints = PalsfitConstraints.Read(_block, count);
    }

    /// <summary>
    /// The range is followed by the value, if there is one. A value alone holds for the area range of block 3.
    /// </summary>
    private void ReadArea()
    {
        int kind = _block.Whole("the kind of area constraint", 0, GivenArea);
        if (kind == 0)
            return;
        double[] values = _block.Rest("the area constraint's numbers");
        if (kind == GivenArea && values.Length == 1)
            values = [.. _areaRange, .. values];
        if (values.Length != (kind == GivenArea ? 3 : 2))
        {
            throw _block.Lines.Error(
                "an area constraint takes a first and a last channel, and if its kind is 2, the area. Correct it."
            );
        }

        string[] texts = Array.ConvertAll(values, Numbers.Exact);
        _settings.Set(AreaCheck.Key, string.Join(", ", [$"{texts[0]}-{texts[1]}", .. texts[2..]]), _block.Lines.Place);
    }

    private void ReadBackground()
    {
        int kind = _block.Whole("the kind of background", 0, GivenLevel);
        if (kind == MeanOfRange)
        {
            double[] ends = _block.Values(2, "the background's channels");
            _settings.Set(ModelKeys.BackgroundRange, string.Join('-', ends.Select(Numbers.Exact)), _block.Lines.Place);
        }
        else if (kind == GivenLevel)
        {
            Set("background.level", _block.Value("the background"));
            Set("background.level.fit", [false]);
        }
    }

    private void ReadSource()
    {
        int count = _block.Whole("the number of source terms", 0, Limits.Components);
        if (count == 0)
            return;
        Set("source.tau", _block.Values(count, "the source's lifetimes"));
        if (_block.Values(count, "the source's sigmas").Any(sigma => sigma != 0))
        {
            throw _block.Lines.Error(
                "PALSfit's log-normal source terms are not supported, and leaving their widths out would change "
                    + "the result. Set those to 0, or describe the source by more terms."
            );
        }
        Set("source.intensity", Percent(count, "the source's intensities"));
        Set("source.fraction", Percent(1, "the source's total percentage"));

        // PALSfit's first cycle only serves to size the source term, which is part of the model here.
        int secondCycle = _block.Whole("the flag for a second cycle", 0, WithTimeZero);
        if (secondCycle > 0)
            ReadLifetimes();
        if (secondCycle == WithTimeZero)
            ReadTimeZero();
    }

    private double[] Percent(int count, string what) =>
        [.. _block.Values(count, what).Select(percent => Numbers.Tidy(percent / 100))];

    private void Set(string key, params double[] values) =>
        _settings.Set(key, string.Join(", ", values.Select(Numbers.Exact)), _block.Lines.Place);

    private void Set(string key, bool[] flags) =>
        _settings.Set(key, string.Join(", ", flags.Select(Setting.TextOf)), _block.Lines.Place);
}
