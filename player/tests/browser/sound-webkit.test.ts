import { testSound } from "./sound.ts";

testSound("webkit");
