# The cmdlets and their libraries live in a load context of their own, apart from other modules' libraries.
# PowerShell exports nothing from an assembly that it has imported before, as after -Force, unless it is given the
# module again.
Import-Module -ModuleInfo (Import-Module -Assembly ([PalsPS.Loader.ModuleContext]::Cmdlets) -PassThru)

# This has no cmdlets. Importing it lets scripts name the types of results, as in [PalsPS.PalsFit].
Import-Module -Assembly ([PalsPS.Loader.ModuleContext]::Core)
