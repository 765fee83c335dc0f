using PalsPS.Binding;
using PalsPS.Fitting;
using PalsPS.Loader;

namespace PalsPS.Commands;

/// <summary>Runs when the module is imported.</summary>
public sealed class ModuleStart : IModuleAssemblyInitializer
{
    private static int s_started;

    public void OnImport()
    {
        Remoting.Pack = Portable.Pack;
        Remoting.Unpack = packed => Portable.Unpack(packed);
        if (Interlocked.Exchange(ref s_started, 1) == 0 && Environment.ProcessorCount > 1)
            _ = Task.Run(WarmUp.Run);
    }
}
