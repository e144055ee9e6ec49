using Ussr.Dsp.Numerics;

namespace Ussr.Dsp.Tests;

public class SymmetricInverseTests
{
    private const int Stride = 44;

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 6)]
    [InlineData(0, 41)]
    [InlineData(24, 27)]
    [InlineData(24, 44)]
    public void A_matrix_times_its_inverse_is_the_identity(int first, int end)
    {
        var random = new Random(end);
        int[] range = [.. Enumerable.Range(first, end - first)];
        double[] matrix = new double[Stride * Stride];
        for (int draw = 0; draw < 2 * range.Length; draw++)
        {
            double[] vector = [.. Enumerable.Range(0, end).Select(_ => random.NextDouble())];
            foreach ((int row, int column) in range.SelectMany(_ => range, (row, column) => (row, column)))
                matrix[row * Stride + column] += vector[row] * vector[column];
        }
        double[] inverse = [.. matrix];

        Assert.True(SymmetricInverse.Invert(inverse, Stride, first, end));

        Assert.All(range, row => Assert.All(range, column => Assert.Equal(
            row == column ? 1 : 0, range.Sum(n => matrix[row * Stride + n] * inverse[n * Stride + column]), 1e-9)));
    }

    [Fact]
    public void One_that_is_not_positive_definite_is_told()
    {
        double[] matrix = new double[16];
        (matrix[0], matrix[1], matrix[4], matrix[5]) = (1, 2, 2, 1);

        Assert.False(SymmetricInverse.Invert(matrix, stride: 4, first: 0, end: 2));
    }
}
