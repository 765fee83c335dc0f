# The cmdlets and their libraries live in a load context of their own, apart from other modules' libraries.
# PowerShell exports nothing from an assembly that it has imported before, as after -Force, unless it is given the
# module again.
Import-Module -ModuleInfo (Import-Module -Assembly ([PalsPS.Loader.ModuleContext]::Cmdlets) -PassThru)

# This has no cmdlets. Importing it lets scripts name the types of results, as in [PalsPS.PalsFit].
Import-Module -Assembly ([PalsPS.Loader.ModuleContext]::Core)

# PowerShell asks no module to complete a key between the braces of -Set @{ }. So its function for the Tab key gets one
# more step. A function that another module has put there is left alone.
$usual = $ExecutionContext.InvokeCommand.GetCommand('TabExpansion2', 'Function')
$completeKey = {
    param([object] $Found, [object] $inputScript)
    $atKey = '(?<command>\w+-Pals\w+)\s[^|]*?(?<![\w-])-Set[:\s]\s*@\{([^{}]*[;\n])?\s*(?<key>[''"]?[\w.]*[''"]?)$'
    $end = $Found.ReplacementIndex + $Found.ReplacementLength
    if ($inputScript -isnot [string] -or $end -le 0 -or $inputScript.Substring(0, $end) -notmatch $atKey) {
        return $Found
    }

    $Found.ReplacementIndex = $end - $Matches.key.Length
    $Found.ReplacementLength = $Matches.key.Length
    $typed = $Matches.key -replace '[^\w.]'
    $line = "$($Matches.command) -Set $typed"
    $keys = [Management.Automation.CommandCompletion]::CompleteInput($line, $line.Length, $null).CompletionMatches
    $Found.CompletionMatches = @(foreach ($key in $keys.Where({ $_.ResultType -eq 'ParameterValue' })) {
        $name = $key.ListItemText
        [Management.Automation.CompletionResult]::new("'$name'", $name, 'Property', $key.ToolTip)
    })
    $Found
}
if ($usual -and -not $usual.Module -and -not $usual.Definition.Contains('-Pals')) {
    $original = $usual.ScriptBlock
    $declaration = "$($original.Ast.Body.ParamBlock.Attributes) $($original.Ast.Body.ParamBlock)"
    if (-not $original.Ast.Body) { $declaration = "$($original.Ast.ParamBlock.Attributes) $($original.Ast.ParamBlock)" }
    $wrapper = "$declaration`n& {$completeKey} (& {$original} @PSBoundParameters) `$PSBoundParameters['inputScript']"
    $function:global:TabExpansion2 = [scriptblock]::Create($wrapper)
    $ExecutionContext.SessionState.Module.OnRemove = {
        if ("$function:global:TabExpansion2" -eq $wrapper) { $function:global:TabExpansion2 = $original }
    }
}
