using System.Management.Automation;

namespace PalsPS.Loader;

/// <summary>
/// What PalsPS.Types.ps1xml names to carry objects between processes. PowerShell reads that file before the module's
/// own context exists, so these hooks live here and the cmdlets' assembly fills them in.
/// </summary>
public sealed class Remoting : PSTypeConverter
{
    internal static Func<object, string?> Pack { get; set; } = _ => null;
    internal static Func<PSObject, object> Unpack { get; set; } = packed => packed;

    public static string? Data(PSObject instance) => Pack(instance.BaseObject);

    public override bool CanConvertFrom(PSObject sourceValue, Type destinationType) => true;

    public override object ConvertFrom(
        PSObject sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) => Unpack(sourceValue);

    public override bool CanConvertFrom(object sourceValue, Type destinationType) => true;

    public override object ConvertFrom(
        object sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) => Unpack(PSObject.AsPSObject(sourceValue));

    public override bool CanConvertTo(object sourceValue, Type destinationType) => false;

    public override object ConvertTo(
        object sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) => throw new NotSupportedException();
}
