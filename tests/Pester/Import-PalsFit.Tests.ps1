BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
}

Describe 'Import-PalsFit' {
    It 'gives a fit that can be plotted and summarised after its spectrum is gone' {
        $hash = (Get-FileHash polymer_250K.dat).Hash
        $folder = $fits[0] | Export-PalsReport runs -Format json
        Remove-Item polymer_250K.*
        $fit = Import-PalsFit $folder
        $fit | ConvertTo-PalsSummary | ConvertTo-Csv | Should -Be ($fits[0] | ConvertTo-PalsSummary | ConvertTo-Csv)
        $fit.Curve.Fit -join ' ' | Should -Be ($fits[0].Curve.Fit -join ' ')
        ($fit | Export-PalsPlot again.svg -PassThru).Length | Should -BeGreaterThan 10000
        (Get-Content $folder/fit.json | ConvertFrom-Json).spectrum.sha256 | Should -Be $hash
    }

    It 'refuses a file that is cut short, or from a later format' {
        $text = Get-Content "$($fits[1] | Export-PalsReport runs -Format json)/fit.json" -Raw
        Set-Content cut.json $text.Substring(0, 3000)
        Set-Content later.json ($text -replace '"formatVersion": \d+', '"formatVersion": 99')
        { Import-PalsFit cut.json } | Should -Throw '*not a whole fit.json*'
        { Import-PalsFit later.json } | Should -Throw '*Update the module*'
    }
}
