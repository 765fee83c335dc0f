# Works the page of Show-PalsFit through its requests, as its script does.

# Starts a script that ends in Show-PalsFit, in a runspace of its own, and waits for the page's address.
function Start-Page([string] $Script, [object] $Argument) {
    $shell = [powershell]::Create()
    $prelude = 'Import-Module $args[0]; Set-Location -LiteralPath $args[1]; $given = $args[2]'
    $null = $shell.AddScript("$prelude; $Script").AddArgument((Join-Path (Get-Module PalsPS).ModuleBase PalsPS.psd1))
    $running = $shell.AddArgument($PWD.Path).AddArgument($Argument).BeginInvoke()
    while ("$($shell.Streams.Information.ReadAll())" -notmatch 'http://\S+') {
        if ($running.IsCompleted) { throw "No page was served. $($shell.EndInvoke($running)) $($shell.Streams.Error)" }
        Start-Sleep -Milliseconds 20
    }
    [pscustomobject]@{ Shell = $shell; Running = $running; Address = [uri]$Matches[0] }
}

function Invoke-Page([object] $Page, [string] $Name, [object] $Body) {
    $post = $null -eq $Body ? @{} : @{ Method = 'Post'; Body = $Body | ConvertTo-Json }
    Invoke-RestMethod "$($Page.Address)$Name" -NoProxy @post
}

# Waits for the finished fits, accepts them, and gives what the command then gives.
function Approve-Page([object] $Page) {
    while (-not ($view = Invoke-Page $Page view).isCurrent) { Start-Sleep -Milliseconds 20 }
    if (-not (Invoke-Page $Page accept $view.version)) { throw 'The page did not accept its fits.' }
    $Page.Shell.EndInvoke($Page.Running)
}
