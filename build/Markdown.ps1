# Reads the pages under docs/, for the help and for the tests that run their commands.

function Get-CodeBlock([string] $Text, [string] $Language = 'powershell') {
    [regex]::Matches($Text, "(?ms)^``````$Language\n(.*?)\n``````") | ForEach-Object { $_.Groups[1].Value }
}

# Makes the five spectra and pals.ini of the help's examples in the current folder, as the manual says to.
function New-ExampleSeries {
    & ([scriptblock]::Create(@(Get-CodeBlock (Get-Content "$PSScriptRoot/../docs/cmdlets/README.md" -Raw))[0]))
}

# Each heading of one level, with the text below it.
function Get-Section([string] $Text, [int] $Level) {
    $sections = [ordered]@{}
    foreach ($part in $Text -split "(?m)^#{$Level} " | Select-Object -Skip 1) {
        $title, $body = $part -split "`n", 2
        $sections[$title] = $body
    }
    $sections
}

function Get-TableRow([string] $Text) {
    $Text -split "`n" -match '^\|(?!---)' |
        ForEach-Object { , @($_.Trim('|') -split '(?<!\\)\|' | ForEach-Object { $_.Trim() -replace '\\\|', '|' }) }
}

function ConvertTo-PlainText([string] $Text) { $Text -replace '!?\[([^\]]*)\]\([^)]*\)', '$1' -replace '`|\*\*' }

# Paragraphs, list items and table rows, each as one line of plain text.
function Get-Paragraph([string] $Text) {
    foreach ($block in $Text.Trim() -split '\n\s*\n|\n(?=- )' -ne '') {
        if ($block -notlike '|*') { ConvertTo-PlainText ($block -replace '\s*\n\s*', ' '); continue }
        $heading, $rows = Get-TableRow $block
        foreach ($row in $rows) {
            $cells = 1..($row.Count - 1) | Where-Object { $row[$_] } |
                ForEach-Object { $row.Count -gt 2 ? "$($heading[$_]): $($row[$_])" : $row[$_] }
            ConvertTo-PlainText "- $($row[0]). $($cells -join '. ')"
        }
    }
}
