export const isReact = (name: string): boolean => ["react", "react-dom", "scheduler"].includes(name);
