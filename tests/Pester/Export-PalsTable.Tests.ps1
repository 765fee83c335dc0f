BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Enter-ExampleFolder
    $fits = Get-ExampleFit
}

Describe 'Export-PalsTable' {
    It 'shows the sample and the added properties by default, from fits and from their CSV alike' {
        $fits | Export-PalsTable fits.md
        $fits | Export-PalsSummary fits.csv
        Import-Csv fits.csv | Export-PalsTable rows.md
        $lines = Get-Content fits.md
        $lines[0] | Should -BeLike '| Name | Temperature | τ₁ (ns) | τ₂ (ns) | τ₃ (ns) | I₁ |*| Mean τ (ns) | χ²/ν |'
        $lines[4] | Should -Match '^\| polymer\\_300K \| 300 \| 0\.125† \| 0\.[34]\d{3}\(\d\d\) \|'
        Get-Content rows.md | Should -Be $lines
    }

    It 'writes LaTeX that <_> compiles alone and in a paper' -ForEach pdflatex, lualatex {
        $latex = $_
        if (-not (Get-Command $latex -ErrorAction Ignore)) { Set-ItResult -Skipped -Because "$latex is absent" }
        $fits | Get-PalsPoreSize | Add-Member Note '[*a_b&50% <b> {\x} ~^"--µ°ä α₂$# Węgiel «đ»' -PassThru |
            Export-PalsTable table.tex -Percent -Force
        Set-Content paper.tex '\documentclass{article}\begin{document}\begin{table}\input{table}\end{table}',
            'After\end{document}'
        'table', 'paper' | ForEach-Object {
            $log = & $latex -interaction=nonstopmode -halt-on-error -no-shell-escape "$_.tex" 2>&1
            $LASTEXITCODE | Should -Be 0 -Because "$log"
            "$log" | Should -BeLike '*(1 page*'
        }
    }

    It 'says what is wrong with a request' {
        { $fits | Export-PalsTable table.txt } | Should -Throw '*End the path in .tex*'
        { $fits | Export-PalsTable none.md -Property Dose } | Should -Throw "*'Dose' matches no property*"
    }
}
