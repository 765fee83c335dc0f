#Requires -Modules ImportExcel
<#
.SYNOPSIS
Writes fits to a workbook with one native Excel chart for each name in -Y, against -X. Needs the ImportExcel module.
.DESCRIPTION
Each value of -GroupBy gets its own series. By default those are the groups of the fits.
.EXAMPLE
$fits | ./Export-TrendWorkbook.ps1 trends.xlsx -X Temperature -Y Tau3, Intensity3
#>
[CmdletBinding(SupportsShouldProcess)]
param(
    [Parameter(Mandatory, Position = 0)] [string] $Path,
    [Parameter(Mandatory)] [string] $X,
    [Parameter(Mandatory)] [string[]] $Y,
    [Parameter(Mandatory, ValueFromPipeline)] [psobject[]] $InputObject,
    [string] $GroupBy,
    [switch] $Force
)
begin {
    . "$PSScriptRoot/Import-PalsPS.ps1"
    $fits = [Collections.Generic.List[psobject]]::new()
    $target = $PSCmdlet.GetUnresolvedProviderPathFromPSPath($Path)
    if (-not $Force -and [IO.File]::Exists($target)) {
        throw "${target}: the file exists. Pass -Force to replace it, or choose another path."
    }
}
process { $fits.AddRange($InputObject) }
end {
    $rows = @(foreach ($fit in $fits.Where({ -not $_.IsReference })) {
        $label = $GroupBy ? $fit.$GroupBy : $fit.Joint.Group
        if ($GroupBy -and $null -eq $label) { throw "$($fit.Name) has no '$GroupBy'. Check -GroupBy." }
        $fit | ConvertTo-PalsSummary -ErrorAction Stop | Add-Member ChartSeries "$label" -PassThru
    })
    $rows = @($rows | Sort-Object ChartSeries, $X)
    if (-not $rows) { throw 'No fits were given. Pipe them to this script.' }
    $columns = @($rows[0].psobject.Properties.Name)
    $groups = @($rows | Group-Object ChartSeries)
    $ranges = @{}
    foreach ($name in @($X) + $Y) {
        $index = [array]::FindIndex($columns, [Predicate[object]] { $args[0] -eq $name })
        if ($index -lt 0) { throw "The fits have no property '$name'. Check the name, or add it with Add-Member." }
        $letter = (Get-ExcelColumnName ($index + 1)).ColumnName
        $ranges[$name] = @(foreach ($group in $groups) {
            $first = $rows.IndexOf($group.Group[0]) + 2
            'Results!{0}{1}:{0}{2}' -f $letter, $first, ($first + $group.Count - 1)
        })
    }
    if (-not $PSCmdlet.ShouldProcess($target, 'Write file')) { return }

    # The workbook is built in memory, so an old file is replaced only by a whole new one.
    $layout = @{
        WorksheetName         = 'Results'
        FreezeTopRow          = $true
        BoldTopRow            = $true
        AutoFilter            = $true
        NoNumberConversion    = '*'
        NoHyperLinkConversion = '*'
    }
    $package = $rows |
        Export-Excel @layout -ExcelPackage ([OfficeOpenXml.ExcelPackage]::new()) -PassThru
    $sheet = Add-Worksheet -ExcelPackage $package -WorksheetName Trends -Activate
    for ($i = 0; $i -lt $Y.Count; $i++) {
        $data = @{ ChartType = 'XYScatter'; XRange = $ranges[$X][0]; YRange = $ranges[$Y[$i]][0] }
        $titles = @{ Title = $Y[$i]; XAxisTitleText = $X; YAxisTitleText = $Y[$i]; NoLegend = $groups.Count -eq 1 }
        $chart = Add-ExcelChart -Worksheet $sheet @data @titles -Row (20 * $i) -Column 0 -PassThru
        for ($g = 0; $g -lt $groups.Count; $g++) {
            $series = $g -eq 0 ? $chart.Series[0] : $chart.Series.Add($ranges[$Y[$i]][$g], $ranges[$X][$g])
            $series.Header = $groups[$g].Name
        }
    }
    $partial = "$target.$(New-Guid).partial"
    [IO.File]::WriteAllBytes($partial, $package.GetAsByteArray())
    [IO.File]::Move($partial, $target, $Force)
}
