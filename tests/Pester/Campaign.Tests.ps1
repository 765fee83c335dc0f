BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Set-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
    . ([scriptblock]::Create(@(Get-CodeBlock (Get-Content "$Repository/docs/example-study.md" -Raw))[0]))
    $spectra = Get-ChildItem study/*/*.dat | Add-PalsProperty -Log study/log.csv
    $study = @{ Reference = @{ 'Si*' = 0.218 }; Setup = 'Month'; Material = 'Crystal' }
    $fits = $spectra | Invoke-PalsFit @study -InformationVariable said 3>$null 6>$null
}

Describe 'A study over several months' {
    It 'gives the simulated mean lifetimes, with one source and a resolution for each month' {
        foreach ($fit in $fits) {
            # The trapping model's mean is (1 + κ·τd) / (1/τb + κ).
            $tau = $bulk[$fit.Crystal]
            $isDamaged = $fit.Month -eq 'February' -and -not $fit.IsReference
            $mean = $isDamaged ? (1 + 3 * 1.6 * $tau) / (1 / $tau + 3) : $tau
            Assert-Near $fit.MeanLifetime $mean (3 * $fit.MeanLifetimeTotalError + 1e-12)
            $fit.MeanLifetimeTotalError | Should -BeLessThan 0.002
            $fit.Joint.Setup | Should -Be $fit.Month
        }
        'BaseFraction', 'SourceFraction', 'Fwhm1' | ForEach-Object { @($fits.$_ | Select-Object -Unique).Count } |
            Should -Be 1, 4, 2
        $fits.Warnings.Severity | Should -Not -Contain Serious
    }

    It 'says once what is common to what' {
        $said -replace ' \(.*|,.*| is .*' | Should -Be 'Fitted 8 spectra as one study', 'The source fraction',
            'Set-up December', 'Set-up February', 'Group GaN', 'Group InP', 'Group ZnO'
    }

    It 'is repeated by its command, by an INI file and on the spectra of its fits' {
        Set-Content study.ini '[fit]', 'setup = Month', 'material = Crystal', '[references]', 'Si* = 0.218'
        $parameters = $fits[0].Command.ToParameters()
        foreach ($again in ($spectra | Invoke-PalsFit @parameters 3>$null 6>$null),
            ($fits | Invoke-PalsFit -Config study.ini 3>$null 6>$null)) {
            $again.MeanLifetimeTotalError | Should -Be $fits.MeanLifetimeTotalError
        }
    }

    It 'gives the simulated trapping rates from the mean positron lifetimes' {
        $rates = $fits | Where-Object Crystal -EQ GaN | Get-PalsTrapping -BulkTau 0.16 -DefectTau 0.256
        Assert-Near $rates[0].Kappa1 0 (3 * $rates[0].Kappa1TotalError)
        Assert-Near $rates[1].Kappa1 3 (3 * $rates[1].Kappa1TotalError)
        $rates[1].Kappa1TotalError | Should -BeLessThan 0.2
    }

    It 'says once that naming the materials would shrink the errors' {
        $unnamed = $spectra | Invoke-PalsFit -Reference $study.Reference -Setup Month -WarningVariable warned `
            3>$null 6>$null
        @($warned -like 'UnknownMaterial*-Material*').Count | Should -Be 1
        ($unnamed.MeanLifetimeTotalError | Measure-Object -Sum).Sum |
            Should -BeGreaterThan ($fits.MeanLifetimeTotalError | Measure-Object -Sum).Sum
    }

    It 'refuses <Setup> before any fit' -ForEach @(
        @{ Setup = 'Moth'; Message = "*no property 'Moth'*Month*" }
        @{ Setup = @{ '*December' = 'A' }; Message = '*no set-up is given for*GaN_February*' }
        @{ Setup = @{ '*' = 'A'; '*May' = 'B' }; Message = "*'*May' matches none*" }
    ) {
        { $spectra | Invoke-PalsFit -Setup $Setup } | Should -Throw $Message
    }

    It 'is stored with its scopes, and gives intervals and budgets from there' {
        $null = $fits | Export-PalsReport study/accepted -Format json
        $stored = Import-PalsFit study/accepted | Where-Object Name -EQ GaN_February
        $fit = $fits.Where({ $_.Name -eq 'GaN_February' })[0]
        $stored.Joint.Setup, $stored.Joint.Group | Should -Be February, GaN
        $stored.CovarianceWith($fits[0], 'MeanLifetime') | Should -Be $fit.CovarianceWith($fits[0], 'MeanLifetime')
        $interval = $stored | Measure-PalsUncertainty -Method Profile -Parameter Tau2
        Assert-Near ($interval.Upper - $interval.Lower) (2 * $fit.Tau2Error) (0.1 * $fit.Tau2Error)
    }

    It 'passes the regression suite, which notices a changed file' {
        $null = $fits | Export-PalsReport accepted -Format json
        $pester = Join-Path (Get-Module Pester).ModuleBase Pester.psd1
        $counts = Invoke-Fresh -Arguments $Manifest, $pester, "$Repository/scripts/Regression.Tests.ps1", "$PWD" {
            Import-Module $args[0, 1]
            $data = @{ Folder = "$($args[3])/study"; Accepted = "$($args[3])/accepted"; Recurse = $true }
            $container = New-PesterContainer -Path $args[2] -Data $data
            (Invoke-Pester -Container $container -PassThru -Output None).FailedCount
            Copy-Item "$($data.Folder)/December/GaN_December.dat" "$($data.Folder)/February/GaN_February.dat"
            (Invoke-Pester -Container $container -PassThru -Output None).FailedCount -gt 0
        }
        $counts | Should -Be 0, $true
    }
}
