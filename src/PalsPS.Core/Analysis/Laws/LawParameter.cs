namespace PalsPS.Analysis.Laws;

/// <summary>A parameter of a law, or a value that follows from its parameters.</summary>
/// <param name="Unit">A unit such as eV, or one of the constants below, which depend on the data.</param>
internal sealed record LawParameter(string Name, string Unit)
{
    public const string OfX = "X";
    public const string OfY = "Y";
    public const string PerX = "1/X";
    public const string YPerX = "Y/X";

    /// <summary>
    /// Where to look for the parameter, given the law's variable at each point. Null for a parameter in which the law
    /// is linear, since that needs no search.
    /// </summary>
    public Func<double[], SearchRange>? Range { get; init; }

    /// <summary>For a value that follows from the parameters: its formula.</summary>
    public Func<double[], double>? Formula { get; init; }

    /// <summary>True if χ² has corners along it, so that its curvature gives no error.</summary>
    public bool HasCorners { get; init; }

    /// <summary>True if the law has no meaning at zero or below.</summary>
    public bool IsPositive { get; init; }

    /// <summary>The value at which it is held unless the user frees it.</summary>
    public double? Usual { get; init; }

    public bool ScalesWithY => Unit is OfY or YPerX;

    public bool DependsOnData => ScalesWithY || Unit is OfX or PerX;

    /// <param name="x">The name of X, which stands in where X has no unit.</param>
    public string UnitFor(string x, string xUnit, string yUnit)
    {
        yUnit = yUnit is PalsTrend.Fraction ? "" : yUnit;
        string perX = "/" + (xUnit is "" ? $"unit of {x}" : xUnit);
        return Unit switch
        {
            OfX => xUnit,
            OfY => yUnit,
            PerX => "1" + perX,
            YPerX => (yUnit is "" ? "1" : yUnit) + perX,
            _ => Unit,
        };
    }
}

/// <summary>The values among which a parameter is looked for.</summary>
/// <param name="Steps">The first scan divides the range into this many steps.</param>
internal sealed record SearchRange(double Least, double Most, int Steps, bool Logarithmic = false)
{
    /// <summary>The user's start value, which takes the place of a scan.</summary>
    public double? Start { get; private init; }

    /// <summary>The part of the range that is a large step.</summary>
    public double LargeStep => 1.0 / Steps;

    /// <summary>A thousand times the start to either side, or a thousand for a start of zero.</summary>
    public static SearchRange Around(double start)
    {
        const int Reach = 1000;
        double size = start == 0 ? 1 : Math.Abs(start);
        return new SearchRange(start - Reach * size, start + Reach * size, Steps: 4 * Reach) { Start = start };
    }

    /// <summary>The value at a place from 0 to 1.</summary>
    public double At(double place) =>
        Logarithmic ? Least * Math.Pow(Most / Least, place) : Least + place * (Most - Least);

    public double PlaceOf(double value) =>
        Logarithmic ? Math.Log(value / Least) / Math.Log(Most / Least) : (value - Least) / (Most - Least);

    public IEnumerable<double> Scan(int mostSteps = int.MaxValue)
    {
        int steps = Math.Min(Steps, mostSteps);
        return Start is { } start ? [start] : Enumerable.Range(0, steps + 1).Select(step => At((double)step / steps));
    }
}
