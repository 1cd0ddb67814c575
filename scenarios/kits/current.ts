// The kit that the scenarios draw with. A build for another kit puts that one's file here.
export { default as kit } from "./plain.tsx";
