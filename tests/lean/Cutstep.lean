import Cutstep.Examples
import Cutstep.GoalsAreTypings
import Cutstep.Inference.Solutions
import Cutstep.RedexesAreSteps
import Cutstep.SecondOrder.Jmse.CheckIsTyping
import Cutstep.Theorems
