using PalsPS.Common;

namespace PalsPS.Fitting.Choice.Conclusions;

/// <summary>Counts the models that were chosen in a batch. Values from different models cannot be compared.</summary>
internal sealed class MixedModels
{
    private readonly Dictionary<string, int> _counts = [];

    public PalsWarning? Warning
    {
        get
        {
            if (_counts.Count < 2)
                return null;
            IEnumerable<string> models = _counts
                .OrderByDescending(pair => pair.Value)
                .Select(pair => Invariant($"{pair.Key} ({pair.Value})"));
            return new PalsWarning(
                WarningCodes.MixedModels,
                "The spectra got different models, so their values cannot be compared closely: "
                    + $"{string.Join("; ", models)}. If they are from one spectrometer, add -Series to hold one "
                    + "model and one resolution for all."
            );
        }
    }

    public void Add(PalsFit fit)
    {
        if (fit.Selection?.Rank == 1)
            _counts[fit.Model.ToString()] = _counts.GetValueOrDefault(fit.Model.ToString()) + 1;
    }
}
