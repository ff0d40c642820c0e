import Cutstep.Examples
import Cutstep.Jmse.RedexesAreSteps
import Cutstep.Theorems
