BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
    $spectrum, $config, $model = (Import-PalsSpectrum polymer_300K.dat | Add-Member Dose 5 -PassThru),
        (Import-PalsConfig pals.ini), (New-PalsModel -Fwhm 0.25 -Fix Fwhm1)
}

Describe 'Remoting' {
    It 'carries spectra, settings and fits both ways through <_>' -ForEach 'a job', 'a session' {
        Skip-WithoutJobs
        $work = {
            param($Manifest, $Spectrum, $Config, $Model, $Fit)
            Import-Module $Manifest
            ($Spectrum | Invoke-PalsFit -Config $Config -Model $Model), ($Fit | Get-PalsPoreSize).Size,
                ($Fit | Invoke-PalsFit -Config $Fit.Config).Tau3, (Import-PalsSpectrum $Fit.Path),
                ($Fit | New-PalsModel)
        }
        $arguments = $Manifest, $spectrum, $config, $model, $fits[0]
        if ($_ -eq 'a job') { $results = Start-Job $work -ArgumentList $arguments | Receive-Job -Wait -AutoRemoveJob }
        else {
            $typeFiles = [string[]]"$(Split-Path $Manifest)/PalsPS.Types.ps1xml"
            $types = [Management.Automation.Runspaces.TypeTable]::new($typeFiles)
            $runspace = [runspacefactory]::CreateOutOfProcessRunspace($types)
            $runspace.Open()
            try {
                $results = [powershell]::Create($runspace).AddScript($work).AddParameters($arguments).Invoke()
            }
            finally { $runspace.Dispose() }
        }
        $fit, $size, $tau, $read, $fitted = $results
        ($fit -is [PalsPS.PalsFit]), ($read -is [PalsPS.PalsSpectrum]), ($fitted -is [PalsPS.PalsModel]) |
            Should -Not -Contain $false
        $fit.Tau3, $fit.Fwhm1Error, $fit.Dose |
            Should -Be ($spectrum | Invoke-PalsFit -Config $config -Model $model).Tau3, 0, 5
        $size, $tau, $read.TotalCounts |
            Should -Be ($fits[0] | Get-PalsPoreSize).Size, $fits[0].Tau3, $fits[0].Spectrum.TotalCounts
        "$($fit | Export-PalsReport $_ -Format txt, pdf)/fit.pdf" | Should -Exist
        ($fit | ConvertTo-PalsSummary).psobject.Properties.Name |
            Should -Be ($spectrum | Invoke-PalsFit -Config $config | ConvertTo-PalsSummary).psobject.Properties.Name
    }

    It 'gives plain values where the module is not loaded' {
        Skip-WithoutJobs
        Start-Job { $args[0].Tau3, $args[0].Temperature, $args[0].Converged } -ArgumentList $fits[0] |
            Receive-Job -Wait -AutoRemoveJob | Should -Be $fits[0].Tau3, 250, $true
    }
}
