# Lists what scripts can depend on, as public-surface.txt holds it: cmdlets, parameters, result properties and INI keys.
foreach ($command in Get-Command -Module PalsPS) {
    $command.Name
    $common = [Management.Automation.PSCmdlet]::CommonParameters
    foreach ($parameter in $command.Parameters.Values | Where-Object Name -NotIn $common) {
        $prefix, $attributes = "$command -$($parameter.Name)", $parameter.Attributes
        "$prefix $(([Nullable]::GetUnderlyingType($parameter.ParameterType) ?? $parameter.ParameterType).Name)"
        $parameter.Aliases | ForEach-Object { "$prefix alias $_" }
        $attributes.ValidValues | Where-Object { $_ } | ForEach-Object { "$prefix value $_" }
        $attributes | Where-Object Position -GE 0 | ForEach-Object { "$prefix position $($_.Position)" }
        if ($attributes.ValueFromPipeline -contains $true) { "$prefix from the pipeline" }
    }
}

foreach ($type in [PalsPS.PalsFit].Assembly.GetExportedTypes()) {
    $type.GetProperties() | Where-Object DeclaringType -EQ $type | ForEach-Object { "$($type.Name).$($_.Name)" }
}

$model = New-PalsModel -BulkTau 0.1 -DefectTau 0.3 -Kappa 3 -Tau 2 -Intensity 0.1 -Sigma 0.3 |
    New-PalsModel -SourceFraction 0.1 -SourceTau 0.4 -Fwhm 0.2 -Background 10
$fit = New-PalsSpectrum -Model $model -ChannelWidth 0.01 -NoNoise | Invoke-PalsFit -Model $model -Method trf
($fit | Get-Member -MemberType NoteProperty).Name | ForEach-Object { "PalsFit.$_" }
($fit | Get-PalsTrapping -TrappingCoefficient 1e14 3>$null | Get-Member -MemberType NoteProperty).Name |
    ForEach-Object { "PalsTrapping.$_" }
($fit | ConvertTo-PalsSummary).psobject.Properties.Name | ForEach-Object { "summary $_" }
(TabExpansion2 'Invoke-PalsFit -Set ' 20).CompletionMatches | ForEach-Object {
    "ini $($_.ListItemText)"
    foreach ($word in $_.ToolTip -split ' \| ' -ne $_.ListItemText) { "ini $($_.ListItemText) = $word" }
}
