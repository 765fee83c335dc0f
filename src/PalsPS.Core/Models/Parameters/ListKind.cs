namespace PalsPS.Models.Parameters;

/// <summary>What a quantity has one value for.</summary>
internal enum ListKind
{
    Single,
    Sample,
    Defect,
    Source,
    Gaussian,
    CurveMode,
}

/// <summary>The sets of shares that each sum to one.</summary>
internal enum Family
{
    None,
    Sample,
    Source,
    Fractions,
    Weights,
}

/// <summary>What a quantity describes.</summary>
internal enum Part
{
    Sample,
    Source,
    Resolution,
    Background,
}

/// <summary>The number of members in each list. <paramref name="Components"/> counts the plain ones only.</summary>
internal readonly record struct ModelSizes(int Components, int Defects, int Sources, int Gaussians, int CurveModes = 0)
{
    public int Of(ListKind list) =>
        list switch
        {
            ListKind.Sample => Components,
            ListKind.Defect => Defects,
            ListKind.Source => Sources,
            ListKind.Gaussian => Gaussians,
            ListKind.CurveMode => CurveModes,
            _ => 1,
        };
}
