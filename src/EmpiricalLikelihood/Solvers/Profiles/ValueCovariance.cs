namespace EmpiricalLikelihood.Solvers;

/// <summary>The covariance of the estimating values at an estimate, as a whitening of those that are linearly independent.</summary>
/// <param name="Independent">The equations that are no combination of those before them, in order.</param>
/// <param name="White">Their white coordinates; null if there are none.</param>
/// <param name="FirstDefect">The first equation left out, if any.</param>
internal sealed record ValueCovariance(int[] Independent, WhiteCoordinates? White, RankDefect? FirstDefect)
{
    /// <summary>Values that a change of this share in φ would account for are the fit's rounding error.</summary>
    private const double Rounding = 1e-13;

    /// <summary>Measures the values at the buffers' φ, given the mean of ∂g/∂φ there, and leaves them overwritten.</summary>
    public static ValueCovariance Of(Equations equations, EquationBuffers buffers, double[] meanJacobian)
    {
        List<int> independent = [.. Enumerable.Range(0, equations.Count)];
        RankDefect? first = null;
        while (independent.Count > 0)
        {
            equations.Evaluate(buffers.Phi, buffers);
            for (int k = 0; k < independent.Count; k++)
                buffers.Value(independent[k]).CopyTo(buffers.Value(k));
            WeightedRows values = new WeightedRows().View(buffers.Values, independent.Count);

            // At a root the values are centred already.
            bool needsCentring = equations.Count > equations.Parameters;
            if (Whitening.Into(values, values, out RankDefect defect, centred: needsCentring) is { } white)
            {
                int noise = FirstNoise(white.Coordinates, independent, meanJacobian, buffers.Phi);
                if (noise < 0)
                    return new([.. independent], white.Coordinates, first);
                defect = new(noise, IsConstant: true);
            }
            first ??= defect;
            independent.RemoveAt(defect.Column);
        }
        return new([], null, first);
    }

    /// <summary>The independent equations' part of a vector that has one entry an equation, whitened.</summary>
    public double[] Whiten(double[] vector) => White!.WhiteDisplacement(Array.ConvertAll(Independent, j => vector[j]));

    /// <summary>The multiplier of all the equations for one of the white values.</summary>
    public double[] Multiplier(double[] white, int count)
    {
        double[] multiplier = new double[count],
            part = White!.Covector(white);
        for (int k = 0; k < part.Length; k++)
            multiplier[Independent[k]] = part[k];
        return multiplier;
    }

    /// <summary>A column of nothing but rounding error whitens as well as any other, so it must be told by its size.</summary>
    private static int FirstNoise(WhiteCoordinates white, List<int> independent, double[] meanJacobian, ReadOnlySpan<double> phi)
    {
        double[] root = white.Matrix();
        double error = Rounding * (1 + Vectors.Magnitude(phi));
        for (int k = 0; k < independent.Count; k++)
        {
            ReadOnlySpan<double> slopes = meanJacobian.AsSpan(independent[k] * phi.Length, phi.Length);
            if (root[k * independent.Count + k] <= error * Vectors.Magnitude(slopes))
                return k;
        }
        return -1;
    }
}
