@{
    RootModule           = 'PalsPS.psm1'
    ModuleVersion        = '1.3.0'
    GUID                 = '996561b0-ae1f-400e-907e-afb4ec35a37a'
    Author               = 'The PalsPS contributors'
    CompanyName          = 'PalsPS'
    Copyright            = '(c) 2026 The PalsPS contributors. MIT licence.'
    Description          = 'Fits positron annihilation lifetime spectra (PALS), and derives physics and reports.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @('PalsPS.Format.ps1xml')
    TypesToProcess       = @('PalsPS.Types.ps1xml')
    RequiredAssemblies   = @('bin/PalsPS.Loader.dll')
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    CmdletsToExport      = @(
        'Add-PalsProperty', 'Compare-PalsFit', 'ConvertTo-PalsSummary', 'Export-PalsConfig', 'Export-PalsPlot',
        'Export-PalsMethod',
        'Export-PalsReport', 'Export-PalsSpectrum', 'Export-PalsSummary', 'Export-PalsTable', 'Find-PalsModel',
        'Get-PalsDistribution', 'Get-PalsPoreSize', 'Get-PalsTrapping', 'Import-PalsConfig', 'Import-PalsFit',
        'Import-PalsSpectrum', 'Invoke-PalsFit', 'Invoke-PalsJointFit', 'Measure-PalsChannelWidth',
        'Measure-PalsSensitivity', 'Measure-PalsTrend', 'Measure-PalsUncertainty', 'Merge-PalsSpectrum',
        'New-PalsModel', 'New-PalsSpectrum', 'Show-PalsFit'
    )
    PrivateData          = @{
        PSData = @{
            Tags = @(
                'PALS', 'positron', 'lifetime', 'spectroscopy', 'fitting', 'physics'
                'PSEdition_Core', 'Windows', 'Linux', 'MacOS'
            )
        }
    }
}
