namespace PalsPS.Steering;

/// <summary>One state of an analysis, and the edit that led to it.</summary>
internal sealed class HistoryEntry(Draft draft, Edit? cause)
{
    public Draft Draft => draft;

    /// <summary>Null for the first state.</summary>
    public Edit? Cause => cause;

    /// <summary>Null until its fits are done.</summary>
    public FittedDraft? Fitted { get; set; }

    /// <summary>The steps that could be redone before this one took their place. They come back if it fails.</summary>
    public HistoryEntry[] Replaced { get; set; } = [];
}

/// <summary>The states that the user can undo and redo.</summary>
internal sealed class History(HistoryEntry first)
{
    /// <summary>Fits take memory, so steps further away than this are fitted again when they are needed.</summary>
    private const int StepsWithFits = 5;

    private readonly List<HistoryEntry> _steps = [first];
    private int _place;

    public HistoryEntry Current => _steps[_place];
    public bool CanUndo => _place > 0;
    public bool CanRedo => _place < _steps.Count - 1;

    public void Add(HistoryEntry step)
    {
        bool continuesDrag = step.Cause?.Gesture is { } gesture && gesture == Current.Cause?.Gesture;
        int kept = continuesDrag ? _place : _place + 1;
        step.Replaced = continuesDrag ? Current.Replaced : [.. _steps[kept..]];
        _steps.RemoveRange(kept, _steps.Count - kept);
        _steps.Add(step);
        MoveTo(kept);
    }

    public void Move(int steps) => MoveTo(Math.Clamp(_place + steps, 0, _steps.Count - 1));

    /// <summary>Forgets the current step, whose fits have failed, and brings back what it had replaced.</summary>
    public void Drop()
    {
        HistoryEntry[] replaced = Current.Replaced;
        _steps.RemoveRange(_place, _steps.Count - _place);
        _steps.AddRange(replaced);
        _place--;
    }

    private void MoveTo(int place)
    {
        _place = place;

        // The first fits may have been given, and no draft need repeat those.
        foreach (HistoryEntry far in _steps.Where((_, i) => i > 0 && Math.Abs(i - place) > StepsWithFits))
            far.Fitted = null;
    }
}
