using PalsPS.Fitting.Data;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Search;

/// <summary>
/// Estimates, from the spectrum, the values that a model leaves out. Until then they are NaN in the state.
/// </summary>
internal sealed class StartValues
{
    /// <summary>The window's last tenth gives the level, less the few percent that may still be signal.</summary>
    private const int TailParts = 10;
    private const double BackgroundInTail = 0.95;

    // A usual source: a tenth of the counts, in Kapton or salt at 0.38 ns, with a weak component five times as long.
    private const double UsualSourceFraction = 0.1;
    private const double UsualSourceTau = 0.38;
    private const double NextSourceTau = 5;
    private const double NextSourceIntensity = 0.1;

    /// <summary>Further Gaussians are corrections to the first.</summary>
    private const double NextWeight = 0.3;

    /// <summary>
    /// The area stays positive even if the background starts too high, or the shape would have no gradient.
    /// </summary>
    private const double LeastSignal = 1e-3;

    private readonly FitData _data;
    private readonly ParameterSpace _space;
    private readonly double[] _state;

    private StartValues(FitData data, ParameterSpace space)
    {
        _data = data;
        _space = space;
        _state = space.Model.ToState();
    }

    private ModelLayout Layout => _space.Layout;

    /// <summary>A feasible state with rising free lifetimes: the model's values where it has them.</summary>
    public static double[] For(FitData data, ParameterSpace space)
    {
        var start = new StartValues(data, space);
        start.TakePriors();
        start.EstimateBackground();
        start.EstimateSource();
        start.EstimateResolution();
        start.TakeNeutralValues();
        start.EstimateSample();
        start.RescaleRoundedShares();
        double[] rising = new ComponentOrder(space.Model).Restored(start._state, space.Free);
        return Completed(space, data, rising);
    }

    /// <summary>Makes a state feasible, and gives it the area that its background leaves.</summary>
    public static double[] Completed(ParameterSpace space, FitData data, double[] state)
    {
        int area = space.Layout.Area;
        state[area] = 1;
        space.MakeFeasible(state);
        double background = data.Full.Channels * state[space.Layout[Quantity.Background]];
        state[area] = Math.Max(data.Full.Total - background, LeastSignal * data.Full.Total);
        return state;
    }

    private bool IsMissing(int index) => double.IsNaN(_state[index]);

    private void Default(Quantity quantity, Func<int, double> estimate)
    {
        for (int member = 0; member < Layout.Count(quantity); member++)
        {
            if (IsMissing(Layout[quantity, member]))
                _state[Layout[quantity, member]] = estimate(member);
        }
    }

    private void TakePriors()
    {
        for (int i = 0; i < Layout.Area; i++)
        {
            if (IsMissing(i) && _space.Model.All[i].Prior is { } prior)
                _state[i] = Math.Clamp(prior.Value, _space.Min[i], _space.Max[i]);
        }
    }

    private void TakeNeutralValues()
    {
        foreach (Quantity quantity in Layout.Table)
        {
            if (quantity.Neutral is { } neutral)
                Default(quantity, _ => neutral);
        }
    }

    private void EstimateBackground()
    {
        if (_space.Model.BackgroundRange is { } range)
            _state[Layout[Quantity.Background]] = _data.Window.Mean(range);
        Default(Quantity.Background, _ => BackgroundInTail * TailLevel());
    }

    private double TailLevel()
    {
        int tail = Math.Max(1, _data.Full.Bins / TailParts);
        return Math.Min(_data.Full.MeanOfLast(tail), _data.Full.Mean);
    }

    private void EstimateSource()
    {
        if (_space.Model.FollowsLaw)
        {
            double fraction = _state[Layout[Quantity.SourceFraction]];
            Default(Quantity.BaseFraction, _ => double.IsNaN(fraction) ? UsualSourceFraction : fraction);
        }

        Default(Quantity.SourceFraction, _ => Layout.Sources > 0 ? UsualSourceFraction : 0);
        Default(Quantity.SampleFraction, _ => 1 - _state[Layout[Quantity.SourceFraction]]);
        Default(Quantity.SourceTau, j => UsualSourceTau * Math.Pow(NextSourceTau, j));
        FillShares(Layout.Indices(Quantity.SourceIntensity), j => Math.Pow(NextSourceIntensity, j));
    }

    private void EstimateResolution()
    {
        FitWindow window = _data.Window;
        if (_space.Model[Quantity.Fwhm] is { Value: null, Free: false } && window.Spectrum.Fwhm is null)
        {
            throw PalsException.CannotFit(
                window.Spectrum.Label,
                "the FWHM is fixed, but neither the settings nor the file give it. Set fwhm under [resolution]."
            );
        }

        FillShares(Layout.Indices(Quantity.Weight), p => Math.Pow(NextWeight, p));
        Default(Quantity.Fwhm, p => ResolutionStart.Widened(window.Spectrum.Fwhm ?? ResolutionStart.Fwhm(window), p));

        foreach (Quantity tail in (Quantity[])[Quantity.LeftTail, Quantity.RightTail])
        {
            for (int p = 0; p < Layout.Gaussians; p++)
            {
                if (_space.Free[Layout[tail, p]] && !(_state[Layout[tail, p]] > 0))
                    _state[Layout[tail, p]] = ResolutionStart.Tail(_state[Layout[Quantity.Fwhm, p]]);
            }
        }

        bool[] movable = [.. _space.Free.Select((free, i) => free && IsMissing(i))];
        Default(Quantity.Shift, _ => 0);
        Default(Quantity.TimeZero, _ => 0);
        double centre = ResolutionStart.Centre(window);
        double[] centres = Array.ConvertAll(Layout.Indices(Quantity.Shift), shift => centre + _state[shift]);
        ResolutionStart.Place(Layout, movable, _state, centres);
    }

    private void EstimateSample()
    {
        var proposals = new Proposals(_data, _space);
        bool[] open = new bool[Layout.StateSize];
        for (int i = 0; i < Layout.Area; i++)
        {
            open[i] = IsMissing(i) && Layout.Quantities[i].Family == Family.None;

            // Any value will do until the proposal replaces it.
            if (open[i])
                _state[i] = 1;
        }

        if (open.Contains(true))
            proposals.Assign(_state, open, proposals.FromGrid(_state));

        int[] family = Layout.Members(Family.Sample);
        if (Array.Exists(family, IsMissing))
        {
            double[] shares = family.Length == 1 ? [1] : proposals.Shares(_state);
            FillShares(family, j => shares[j]);
        }

        for (int c = 0; c < Layout.Components; c++)
        {
            if (_state[Layout[Quantity.Sigma, c]] == 0)
                proposals.StartSigma(_state, c);
        }
    }

    /// <summary>Shares that were left out divide what the given ones leave, in these proportions.</summary>
    private void FillShares(int[] family, Func<int, double> proportion)
    {
        double left = 1;
        double sum = 0;
        for (int j = 0; j < family.Length; j++)
        {
            if (IsMissing(family[j]))
                sum += proportion(j);
            else
                left -= _state[family[j]];
        }

        for (int j = 0; j < family.Length; j++)
        {
            if (IsMissing(family[j]))
                _state[family[j]] = Math.Max(left, 0) * proportion(j) / sum;
        }
    }

    /// <summary>Fixed shares that were rounded when they were printed are made to sum to one.</summary>
    private void RescaleRoundedShares()
    {
        foreach (int[] family in Layout.Families)
        {
            if (!Array.Exists(family, i => _space.Free[i]))
                Shares.RescaleRounded(_state, family);
        }
    }
}
