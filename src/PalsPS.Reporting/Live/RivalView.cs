using PalsPS.Common;
using PalsPS.Fitting.Results;
using PalsPS.Models.Samples;
using PalsPS.Steering;

namespace PalsPS.Reporting.Live;

/// <summary>The rivals of the shown spectrum, and how they add up to the total error of its mean lifetime.</summary>
internal static class RivalView
{
    public static object Of(Snapshot now)
    {
        PalsFit? fit = now.Last.FitAt(now.Shown);
        Rival[] models = Array.FindAll(fit?.Rivals ?? [], rival => rival.IsOtherModel);
        object RowOf(Rival rival)
        {
            Derived mean = new SampleAt(fit!.Model.Layout, rival.StateFor(fit)).MeanLifetime;
            bool isChosen = rival == models[0];

            // One that differs from an earlier only in what the spectra share has no other model to take.
            bool isNew = rival == Array.Find(models, one => one.Model == rival.Model);
            return new
            {
                rival.Model,
                Remark = isChosen ? "shown"
                : isNew ? ""
                : "with other parameters shared",
                Weight = Numbers.Fixed(100 * rival.Weight, 0),
                Mean = Numbers.WithError(mean.Value, rival.ErrorOf(mean.Slope, fit)),
                MayTake = isNew && !isChosen && now.IsCurrent && now.Last.FollowsFromDraft,
            };
        }

        return new
        {
            Models = models.OrderBy(rival => rival != models[0]).ThenByDescending(rival => rival.Weight).Select(RowOf),
            Parts = fit is null ? [] : Parts(fit),
        };
    }

    /// <summary>Their squares add up to the square of the last.</summary>
    private static string[][] Parts(PalsFit fit)
    {
        static string DoubtOf(Rival rival) =>
            rival.IsOtherWindow ? "other windows"
            : rival.IsOtherModel ? "these models"
            : rival.Rise is null ? rival.Doubt
            : "other solutions";
        string[] Part(string name, double error) => [name, Numbers.RoundedTo(error, fit.MeanLifetimeError)];
        string[] Added(string doubt)
        {
            Derived[] Mean(double[] state) => [new SampleAt(fit.Model.Layout, state).MeanLifetime];
            double total = Rival.TotalErrors(fit, Mean, rival => DoubtOf(rival) == doubt)[0];
            return Part(doubt, Math.Sqrt(Math.Max(0, total * total - fit.MeanLifetimeError * fit.MeanLifetimeError)));
        }

        return
        [
            Part("the counts", fit.MeanLifetimeError),
            .. fit.Rivals.Select(DoubtOf).Distinct().Select(Added),
            Part("total", fit.MeanLifetimeTotalError),
        ];
    }
}
