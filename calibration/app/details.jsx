export default function Details() {
  return <p id="details">Details</p>;
}
