using ScottPlot;
using SkiaSharp;

namespace EmpiricalLikelihood.Plotting;

/// <summary>A marker that points left (−1) or right (1), which none of ScottPlot's does.</summary>
internal sealed class Arrowhead(int direction) : IMarker
{
    public void Render(SKCanvas canvas, Paint paint, Pixel center, float size, MarkerStyle markerStyle)
    {
        foreach (float rise in new[] { -size / 2, size / 2 })
        {
            var barb = new PixelLine(center, new Pixel(center.X - direction * size, center.Y + rise));
            Drawing.DrawLine(canvas, paint, barb, markerStyle.LineStyle);
        }
    }
}
