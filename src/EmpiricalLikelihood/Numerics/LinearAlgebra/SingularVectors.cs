namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// Right singular vectors by one-sided Jacobi rotations, which are accurate whatever the scales of the rows. Math.NET's
/// decomposition takes a row far smaller than another for zero.
/// </summary>
internal sealed class SingularVectors(int d)
{
    /// <summary>Convergence is quadratic, and takes about ten sweeps.</summary>
    private const int MaxSweeps = 100;

    /// <summary>Each row is its length times the direction of its vector, so that no square of a scale is ever formed.</summary>
    private readonly double[][] vectors = new double[d][];
    private readonly double[] lengths = new double[d],
        norms = new double[d];

    /// <summary>The vectors of a row-major d × d matrix of full rank, one after another, in no particular order.</summary>
    public static double[] Of(double[] matrix, int d)
    {
        var rows = new SingularVectors(d);
        for (int i = 0; i < d; i++)
        {
            Array.Copy(matrix, i * d, rows.vectors[i] = new double[Kernels.Pad(d)], 0, d);
            (rows.lengths[i], rows.norms[i]) = (Vectors.Normalize(rows.vectors[i]), 1);
        }
        for (int sweep = 0; rows.Sweep(); sweep++)
        {
            if (sweep == MaxSweeps)
                throw Failure.NotConverged("The search for the principal axes", "they did not become orthogonal.");
        }
        var axes = new double[d * d];
        for (int i = 0; i < d; i++)
            Vectors.Scale(rows.vectors[i].AsSpan(0, d), 1 / rows.norms[i], axes.AsSpan(i * d));
        return axes;
    }

    /// <summary>Makes each pair of rows orthogonal in turn. False if all were so already, but for the rounding of a dot product.</summary>
    private bool Sweep()
    {
        bool rotated = false;
        for (int i = 0; i < vectors.Length; i++)
        {
            for (int j = i + 1; j < vectors.Length; j++)
            {
                double cosine = Kernels.Widest.Dot(vectors[i], vectors[j]) / (norms[i] * norms[j]);
                if (Math.Abs(cosine) <= vectors[i].Length * Doubles.Epsilon)
                    continue;
                var (longer, shorter) = lengths[i] >= lengths[j] ? (i, j) : (j, i);
                Rotate(longer, shorter, cosine);
                rotated = true;
            }
        }
        return rotated;
    }

    /// <summary>The angle's tangent is shear × ratio. As the ratio of the lengths vanishes, this is a step of Gram and Schmidt.</summary>
    private void Rotate(int longer, int shorter, double cosine)
    {
        double ratio = lengths[shorter] / lengths[longer],
            gap = 1 - ratio * ratio,
            shear = -2 * cosine / (gap + Math.Sqrt(gap * gap + 4 * ratio * ratio * cosine * cosine)),
            squaredSecant = 1 + shear * shear * ratio * ratio,
            units = norms[shorter] / norms[longer];
        Kernels.Widest.AddScaled(vectors[longer], shear * units, vectors[shorter]);
        Kernels.Widest.AddScaled(vectors[shorter], -shear * ratio * ratio / (squaredSecant * units), vectors[longer]);
        Measure(longer, Math.Sqrt(squaredSecant));
        Measure(shorter, 1 / Math.Sqrt(squaredSecant));
    }

    private void Measure(int row, double factor)
    {
        double norm = Math.Sqrt(Kernels.Widest.Dot(vectors[row], vectors[row]));
        (lengths[row], norms[row]) = (lengths[row] * (factor * norm / norms[row]), norm);
    }
}
