namespace PalsPS.Fitting.Results;

/// <summary>A parameter that is free and that no constraint pins down, with its place in the state.</summary>
internal readonly record struct Varying(PalsParameter Parameter, int Index)
{
    public static Varying[] In(PalsFit fit)
    {
        IEnumerable<Varying> all = fit.Parameters.Zip(fit.Reported, (parameter, reported) =>
            new Varying(parameter, reported.Index)
        );
        return [.. all.Where(one => one.Parameter is { Free: true, Error: > 0 })];
    }
}
