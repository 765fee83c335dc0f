BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
}

Describe 'A list in a result' {
    It 'gives its first item for [0]' {
        $set = @{ 'window.exclude' = '900-905, 920-925'; 'output.formats' = 'json, txt'; 'fit.shared' = 'Tau1, Tau2' }
        $fits = Get-ChildItem polymer*.dat | Add-PalsProperty '(?<T>\d+)K' | Invoke-PalsFit -Set $set 6>$null
        $poor = Invoke-PalsFit polymer_300K.dat -Model (New-PalsModel -Tau 0.3, 1.5 -Fix Tau2) 3>$null
        $lifetimes = $poor | Get-PalsDistribution 3>$null
        $prompts = 100, 200, 300 | ForEach-Object {
            New-PalsSpectrum -Counts $(foreach ($i in 1..400) { [int](1e4 * [math]::Exp(-($i - $_) * ($i - $_) / 50)) })
        }
        $results = @(
            $fits[0], $fits[0].Config, $fits[0].Model, $fits[0].Joint, $fits[0].Covariance
            $poor, $poor.Config, $lifetimes
            $poor, $lifetimes | Get-PalsPoreSize
            $poor | Get-PalsTrapping
            $poor | Measure-PalsUncertainty -Parameter Tau1
            $fits | Measure-PalsTrend T Tau3 Kink
            $prompts | Measure-PalsChannelWidth -Delay 1
        ) 3>$null
        $lists = foreach ($result in $results) {
            $result.GetType().GetProperties().Where({ $_.PropertyType.Name -like 'IReadOnlyList*' }) |
                ForEach-Object { @{ Name = "$($result.GetType().Name).$($_.Name)"; List = $_.GetValue($result) } }
        }
        $lists.Count | Should -BeGreaterThan 25
        $lists.Where({ -not $_.List.GetType().IsVisible }).Name | Should -BeNullOrEmpty
        $fits[0].Parameters[0].Name | Should -Be Tau1
    }
}
