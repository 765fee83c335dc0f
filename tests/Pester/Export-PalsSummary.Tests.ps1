BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
}

Describe 'Export-PalsSummary' {
    It 'writes a workbook with numbers, units, a fixed header, marked warnings and the settings' {
        $poor = New-PalsSpectrum -Config pals.ini -Name '=1+1' | Invoke-PalsFit -Components 1 -Method trf
        $fits[0], $poor | Export-PalsSummary results.xlsx
        $sheet = (Read-WorkbookPart results.xlsx worksheets/sheet1.xml).worksheet
        $texts = (Read-WorkbookPart results.xlsx sharedStrings.xml).sst.si.InnerText
        $heading, $good, $marked = $sheet.sheetData.row
        $column = $heading.c.Where({ $texts[[int]$_.v] -eq 'Tau3 (ns)' }).r -replace '1$'
        $cell = $good.c.Where({ $_.r -eq "${column}2" })
        $cell.t | Should -BeIn $null, 'n'
        Assert-Near $cell.v $fits[0].Tau3 1e-12
        $sheet.sheetViews.sheetView.pane.state | Should -BeLike 'frozen*'
        $sheet.autoFilter.ref | Should -BeLike 'A1:*3'
        $texts[[int]$marked.c[0].v] | Should -Be '=1+1'
        $sheet.SelectNodes('//*[local-name()="f"]').Count | Should -Be 0
        $marked.c[0].s | Should -Not -Be $good.c[0].s
        (Read-WorkbookPart results.xlsx workbook.xml).workbook.sheets.sheet.name | Should -Be Results, Summary, Settings
        $texts | Should -Contain sample.tau
    }

    It 'writes CSV that reads back exactly, from fits or from rows' {
        $fits | Export-PalsSummary fits.csv
        Import-Csv fits.csv | Export-PalsSummary rows.csv
        [double[]](Import-Csv rows.csv).Tau3 | Should -Be $fits.Tau3
    }

    It 'refuses a file that exists before it takes any fit' {
        Set-Content taken.csv mine
        { & { throw 'too late' } | Export-PalsSummary taken.csv } | Should -Throw '*Pass -Force*'
    }
}
