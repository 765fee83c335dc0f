# The cmdlets and their libraries live in a load context of their own, apart from other modules' libraries.
Import-Module -Assembly ([PalsPS.Loader.ModuleContext]::Cmdlets) -Force
