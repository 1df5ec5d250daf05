using ScottPlot;

namespace EmpiricalLikelihood.Samples;

internal static class CoveragePicture
{
    private const double Floor = 0.68;

    public static void Save(MeanResult[] results, string folder)
    {
        using var plot = new Plot();
        double[] places = [.. results.Select((_, i) => (double)i)];
        Color[] colors = Color.FromHex(["#D55E00", "#E69F00", "#009E73", "#0072B2"]);
        MarkerShape[] shapes = [MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp, MarkerShape.Eks, MarkerShape.FilledCircle];
        plot.Add.HorizontalLine(0.95, 1, Colors.Black).LegendText = "Nominal 95%";
        foreach (var (m, method) in MeanStudy.Methods.Index())
        {
            double[] coverage = [.. results.Select(result => result.Coverage[m][1])];
            var markers = plot.Add.ScatterPoints(
                places,
                [.. coverage.Select(value => Math.Max(value, Floor - 0.01 * (1 - m)))],
                colors[m]
            );
            (markers.MarkerShape, markers.MarkerSize, markers.MarkerLineWidth, markers.LegendText) = (shapes[m], 9, 1.6f, method);
        }

        plot.Axes.Left.SetTicks(
            [0.675, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1],
            ["below 0.68", "0.70", "0.75", "0.80", "0.85", "0.90", "0.95", "1.00"]
        );
        plot.Axes.Bottom.SetTicks(places, [.. results.Select(result => $"{result.Setting.Population.Name}, {result.Setting.N}")]);
        (plot.Axes.Bottom.TickLabelStyle.Rotation, plot.Axes.Bottom.TickLabelStyle.Alignment) = (-90, Alignment.MiddleRight);
        plot.Axes.Bottom.MinimumSize = 135;
        plot.Axes.SetLimits(-1, results.Length, 0.655, 1);
        plot.XLabel("Population and sample size");
        plot.YLabel("Coverage of 95% regions");
        plot.ShowLegend(Edge.Right);
        plot.SavePng(Path.Combine(Directory.CreateDirectory(folder).FullName, "calibration.png"), 1050, 580);
    }
}
