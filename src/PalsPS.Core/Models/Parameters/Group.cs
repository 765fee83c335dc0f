namespace PalsPS.Models.Parameters;

/// <summary>What a quantity has one value for.</summary>
internal enum Group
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

/// <summary>The number of members in each group. <paramref name="Components"/> counts the plain ones only.</summary>
internal readonly record struct ModelSizes(int Components, int Defects, int Sources, int Gaussians, int CurveModes = 0)
{
    public int Of(Group group) =>
        group switch
        {
            Group.Sample => Components,
            Group.Defect => Defects,
            Group.Source => Sources,
            Group.Gaussian => Gaussians,
            Group.CurveMode => CurveModes,
            _ => 1,
        };
}
