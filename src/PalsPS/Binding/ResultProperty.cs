namespace PalsPS.Binding;

/// <summary>
/// A result's value, such as Tau1. It cannot be set, since reports and further fits would go on using the true one.
/// </summary>
internal sealed class ResultProperty(string name, double value) : PSNoteProperty(name, value)
{
    public override bool IsSettable => false;

    public override object Value
    {
        get => base.Value;
        set =>
            throw new SetValueException(
                $"{Name} is a result, and cannot be changed. Add a property of your own with Add-Member."
            );
    }

    public override PSMemberInfo Copy() => new ResultProperty(Name, (double)Value);
}
