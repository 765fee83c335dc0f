// The shapes of what the module sends to its pages.

// ChartJson.cs
interface Axis { label: string; logarithmic?: boolean; view: number[] }
interface Tick { place: number; label: string }
interface Series {
  name: string; mark: number; style: number; colour: string; x: number[]; y: number[]; errors?: number[];
  /** For the points of a trend: their spectra. */
  names?: string[]; places?: number[];
}
interface Panel { x?: Axis; y: Axis; height: number; series: Series[] }
interface Chart {
  title?: string; columns?: number; x: Axis; panels: Panel[];
  above?: { label: string; ticks: Tick[] }; names?: Tick[];
  table?: string[][]; remarks?: string[]; warnings?: string[];
}

// Overview.cs and WarningPointer.cs
interface Warning { code: string; message: string; isSerious: boolean; parameters: string[]; times: number[][] }
interface Row {
  name: string; cells: string[]; values: number[]; errors: number[]; codes: string[]; remarks: string[];
  mean?: string; chi?: string; isReference?: boolean; sketch?: number[]; warnings?: Warning[]; chart?: Chart;
}
interface SeriesData {
  errorKind: string; rows: Row[]; absent?: string[];
  columns: { name: string; label: string }[];
  quantities: { name: string; label: string; hasError: boolean }[];
}

// LiveView.cs, ModelView.cs, LiveSeries.cs and Edit.cs
interface Parameter {
  name: string; label: string; scope: string;
  unit: string; part: string; value: string; error: string; min: string; max: string;
  isHeld: boolean; isLocked: boolean; mayShare: boolean; isShared: boolean;
}
interface Model {
  parameters: Parameter[]; ties: string[]; isApart: boolean; isReference: boolean; isMeasured: boolean;
  choosesComponents: boolean; choosesResolution: boolean; hasSource: boolean; hasTails: boolean; hasSlope: boolean;
  keepsDoubts: boolean;
}
interface FitWindow {
  givenFirst: number; givenLast: number; excluded: number[][];
  first: number; last: number; zero: number; width: number; channels: number;
}
interface View {
  version: number; overview: number; isCurrent: boolean; isPreview: boolean; canUndo: boolean; canRedo: boolean;
  refusals: { field: string; message: string }[];
  spectrum: {
    place: number; name: string; count: number; reference: string; fault: string;
    setup: string; group: string; material: string; foundSetup: string; foundGroup: string;
    isIncluded: boolean; isSeries: boolean;
  };
  window: FitWindow; model: Model; warnings: Warning[]; notes: string[]; chart: Chart;
  rivals: {
    models: { model: string; remark: string; weight: string; mean: string; mayTake: boolean }[]; parts: string[][];
  };
}
interface TrendChoice {
  x: string; y: string; law: string; unit: string; density: string;
  formula: string; fix: string; from: string; to: string; group: string;
}
interface Edit { kind: string; name?: string; value?: string; gesture?: string; field?: string; id?: string }

// painter.js and plot.js
interface Scale { range: number[]; pixel(value: number): number; value(pixel: number): number }
interface Frame { left: number; right: number; top: number; bottom: number; x: Scale; y: Scale }
interface Drag { cursor?: string; move(x: number): void; end(x: number): void }
