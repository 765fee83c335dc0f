BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Set-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")

    # The width drifts along this series, which is worth a remark and no mark.
    $spectra = 1..4 | ForEach-Object {
        $model = New-PalsModel -Tau 0.15, 0.4, 2 -Intensity 0.3, 0.4, 0.3 -Fwhm (0.24 + 0.004 * $_) -Background 20
        New-PalsSpectrum -Model $model -ChannelWidth 0.025 -Seed $_ -Name "run$_" -Set @{ 'simulation.counts' = 1e7 }
    }
    $fits = $spectra | Invoke-PalsFit -Series -WarningAction Ignore 6>$null
    $forced = $spectra[0] | Invoke-PalsFit -Model (New-PalsModel -Tau 0.5 -Fwhm 0.25)

    function Get-Table([object[]] $Rows, [hashtable] $Options = @{}) {
        $null = $Rows | Export-PalsTable table.md @Options -Force
        Get-Content table.md -Raw
    }
    function Format-Result([double] $Value, [double] $Uncertainty) {
        [PalsPS.Commands.Display]::WithError($Value, $Uncertainty)
    }
    $total = Format-Result $fits[0].Tau1 $fits[0].Tau1TotalError
    $statistical = Format-Result $fits[0].Tau1 $fits[0].Tau1Error
}

Describe 'Total errors' {
    It 'are properties of a fit and of what is derived from it' {
        $fits[0].Tau1TotalError | Should -BeGreaterThan $fits[0].Tau1Error
        $fits[0].MeanLifetimeTotalError | Should -BeGreaterThan $fits[0].MeanLifetimeError
        $pore = $fits[0] | Get-PalsPoreSize
        $pore.SizeTotalError | Should -BeGreaterThan $pore.SizeError
        $trapping = $fits[0] | Get-PalsTrapping -Component 1, 2
        $trapping.Kappa1TotalError | Should -BeGreaterThan $trapping.Kappa1Error
        $forced.Tau1TotalError | Should -Be $forced.Tau1Error
    }

    It 'survive a run folder, Clixml and a summary' {
        $null = $fits[0] | Export-PalsReport runs -Format json
        $fits[0] | Export-Clixml fit.clixml
        foreach ($again in (Import-PalsFit runs), (Import-Clixml fit.clixml), (Import-Csv runs/summary.csv)) {
            Assert-Near $again.Tau1TotalError $fits[0].Tau1TotalError 1e-12
            Assert-Near $again.MeanLifetimeTotalError $fits[0].MeanLifetimeTotalError 1e-12
        }
    }

    It 'are what the console shows' {
        $total | Should -Not -Be $statistical
        $fits[0] | Out-String -Width 120 | Should -BeLike "*total errors*$total*"
    }

    It 'are in a paper''s table, unless the statistical ones are asked for' {
        Get-Table $fits | Should -BeLike "*$total*Brackets give total errors*"
        Get-Table $fits @{ ErrorKind = 'Statistical' } | Should -BeLike "*$statistical*Brackets give statistical*"
    }

    It 'are not claimed for rows that lack them' {
        Get-Table ($fits | Select-Object Name, Tau1, Tau1Error) | Should -BeLike "*$statistical*give statistical*"
        Get-Table ($fits | Select-Object Name, Tau1, Tau1TotalError) | Should -BeLike "*$total*give total*"
    }

    It 'are the bars of a trend, unless the statistical ones are asked for' {
        $null = $fits | Export-PalsPlot total.html -X Name -Y Tau1
        $null = $fits | Export-PalsPlot own.html -X Name -Y Tau1 -ErrorKind Statistical
        Get-Content total.html -Raw | Should -Match ([regex]::Escape($total))
        Get-Content own.html -Raw | Should -Match ([regex]::Escape($statistical))
    }
}

Describe 'A mark' {
    It 'is not given for a remark, which stays in Warnings' {
        $fits[0].Warnings.Where({ $_.Code -eq 'InstrumentDrift' }).Severity | Should -Be Remark
        $fits | Out-String -Width 120 | Should -Not -Match 'run\d +!'
        Get-Table $fits | Should -Not -BeLike '*Warnings:*'
        Get-Table ($fits | Get-PalsPoreSize) | Should -Not -BeLike '*Warnings:*'
        $row = $fits[0] | ConvertTo-PalsSummary
        $row.Warnings | Should -BeLike '*InstrumentDrift*'
        $row.SeriousWarnings | Should -BeNullOrEmpty
    }

    It 'is given for a serious warning' {
        $forced | Out-String -Width 120 | Should -Match '! run1'
        Get-Table $forced | Should -BeLike '*The model fits poorly.*'
        Get-Table ($forced | Select-Object Name, Tau1, Warnings) | Should -BeLike '*The model fits poorly.*'
    }

    It 'follows from the codes alone in an older summary' {
        $rows = ConvertFrom-Csv 'Name,Warnings', 'a,InstrumentDrift', 'b,"InstrumentDrift, Outlier"'
        Get-Table $rows | Should -BeLike '*| a |*| b<sup>a</sup> |*Fitted apart from the series.*'
    }
}
