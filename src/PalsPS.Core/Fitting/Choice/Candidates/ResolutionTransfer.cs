using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice.Candidates;

/// <summary>Carries a fitted resolution, with its bounds, over to another spectrum of the same set-up.</summary>
internal static class ResolutionTransfer
{
    public static PalsModel Onto(PalsModel model, Member member, Trial origin)
    {
        PalsModel fitted = Anchored(origin.Part.Fitted, member.Given.Model);
        double later = ResolutionStart.Centre(member.Data.Window) - ResolutionStart.Centre(origin.Part.Data.Window);
        PalsModelParameter Taken(PalsModelParameter own, int index)
        {
            Quantity quantity = own.Quantity;
            if (quantity.Part != Part.Resolution)
                return own;
            PalsModelParameter theirs = fitted.All[fitted.Layout.IndexOf(own.Name)];
            if (!Position.IsPosition(quantity))
                return own.Free ? theirs : own;
            if (!own.Free && !theirs.Free)
                return own;
            bool isOwnPlace = quantity == Quantity.TimeZero || !fitted[Quantity.TimeZero].Free;
            if (!theirs.Free || !isOwnPlace)
                return theirs;

            // Our limits lie around the spectrum's own edge, and the user's stay where they are.
            theirs = theirs with
            {
                GivenMin = own.GivenMin ?? theirs.GivenMin + later,
                GivenMax = own.GivenMax ?? theirs.GivenMax + later,
            };
            return theirs with { Value = Math.Clamp(theirs.Value!.Value + later, theirs.Min, theirs.Max) };
        }

        return model.Map(Taken);
    }

    /// <summary>
    /// The model with shifts that count from the main Gaussian, so that they can be shared. Shifts that the user has
    /// bounded, tied or given a prior stay as they are, and are each spectrum's own.
    /// </summary>
    private static PalsModel Anchored(PalsModel fitted, PalsModel given)
    {
        bool IsPlain(PalsModelParameter parameter, int i) =>
            !Position.IsPosition(parameter.Quantity)
            || (
                parameter is { GivenMin: null, GivenMax: null, Prior: null }
                && !given.IsTied(i)
                && parameter.Free == (parameter.Quantity == Quantity.Shift)
            );
        if (fitted[Quantity.TimeZero].Free || !given.All.Select(IsPlain).All(isPlain => isPlain))
            return fitted;

        // The limits on the shifts keep their width, around the main Gaussian.
        double reach = (fitted[Quantity.Shift].Max - fitted[Quantity.Shift].Min) / 2;
        PalsModelParameter Limited(PalsModelParameter parameter, int i)
        {
            if (parameter.Quantity != Quantity.Shift || parameter is not { Free: true, Value: { } shift })
                return parameter;
            return parameter with { GivenMin = Math.Min(-reach, shift), GivenMax = Math.Max(reach, shift) };
        }

        return Position.Anchored(fitted, Position.Main(fitted)).Map(Limited);
    }
}
