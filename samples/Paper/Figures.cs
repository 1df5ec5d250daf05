using ScottPlot;
using SkiaSharp;

namespace EmpiricalLikelihood.Samples;

internal static class Figures
{
    /// <summary>The paper does not list its 11 points, so these are made up.</summary>
    private static readonly double[][] Points =
    [
        [-1.3, -0.4],
        [-0.9, 0.5],
        [-0.6, -1.1],
        [-0.4, 0.1],
        [-0.1, 1.3],
        [0.1, -0.5],
        [0.3, 0.4],
        [0.6, -0.9],
        [0.8, 0.9],
        [1.1, 0.1],
        [1.9, 1.2],
    ];

    private static readonly double[] Maize = [49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48];

    private static readonly Likelihood Mean = Likelihood.ForMean(Points).WithNames("First mean", "Second mean");

    public static void Save(string folder)
    {
        Directory.CreateDirectory(folder);
        SaveFigure1(Path.Combine(folder, "figure1"));
        Regions().SavePng(Path.Combine(folder, "regions.png"), 760, 520);
        Curves().SavePng(Path.Combine(folder, "curves.png"), 760, 460);
        Console.WriteLine($"\nFigure 1 and two more pictures are in {Path.GetFullPath(folder)}");
    }

    private static void SaveFigure1(string path)
    {
        (string Title, LikelihoodMethod Method)[] panels =
        [
            ("(a) OEL: factor 1", LikelihoodMethod.Original()),
            ("(b) EEL: factor 1 + l/3n", LikelihoodMethod.Extended(ExpansionFactor.Power(1.0 / 3))),
            ("(c) EEL: factor 1 + l/2n", LikelihoodMethod.Extended()),
            ("(d) EEL: factor 1 + l/n", LikelihoodMethod.Extended(ExpansionFactor.Power(1))),
        ];
        var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Grid(2, 2) };
        figure.AddPlots(panels.Length);
        foreach (var (plot, (title, method)) in figure.GetPlots().Zip(panels))
        {
            plot.Add.LikelihoodContours(Mean.With(method), 0.5, 0.9, 0.99, 0.999);
            plot.Add.DataWithHull(Points);
            plot.Add.Estimate(Mean);
            plot.Title(title);
            plot.Axes.SetLimits(-2.7, 3.3, -2.5, 2.7);
        }

        const int Width = 1200,
            Height = 900;
        figure.SavePng(path + ".png", Width, Height);
        using FileStream file = File.Create(path + ".svg");
        using SKCanvas canvas = SKSvgCanvas.Create(new(0, 0, Width, Height), file);
        figure.Render(canvas, new(0, Width, Height, 0));
    }

    private static Plot Regions()
    {
        var plot = new Plot();
        plot.Add.ConfidenceRegion(Mean, 0.999);
        plot.Add.ConfidenceRegion(Mean.With(LikelihoodMethod.Original()), 0.999);
        plot.Add.DataWithHull(Points);
        plot.Add.Estimate(Mean);
        plot.Title("OEL is trapped in the hull; EEL keeps its shape and grows");
        return plot;
    }

    private static Plot Curves()
    {
        var plot = new Plot();
        plot.Add.LikelihoodCurves(
            Likelihood.ForMean(Maize).WithNames("Mean gain in height (eighths of an inch)"),
            [LikelihoodMethod.Extended(), LikelihoodMethod.Original(), LikelihoodMethod.Bartlett(), LikelihoodMethod.Adjusted()]
        );
        plot.Title("Darwin's maize: statistics, with 95% intervals beneath");
        return plot;
    }
}
